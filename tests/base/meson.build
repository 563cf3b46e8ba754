programs += {'name': 'subprocess'}
