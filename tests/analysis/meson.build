programs += {'name': 'lineup', 'sources': files('../signal/take.c')}
