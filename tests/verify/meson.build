programs += {'name': 'verification'}
