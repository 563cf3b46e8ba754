programs += [{'name': 'plan'}, {'name': 'shipped'}, {'name': 'verdict'}]
programs += {'name': 'methods', 'sources': files('equipment.c')}
programs += {'name': 'methods_vetting', 'sources': files('equipment.c')}
