programs += [{'name': 'plan'}, {'name': 'shipped'}, {'name': 'verdict'}]
