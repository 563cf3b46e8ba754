programs += [{'name': 'text'}]
