programs += [{'name': 'text'}]
programs += {'name': 'levels'}
