programs += {'name': 'lineup', 'sources': files('../signal/take.c')}
programs += {'name': 'follower', 'sources': files('../signal/take.c')}
