programs += {'name': 'formats', 'dependencies': with_schema, 'live': true}
