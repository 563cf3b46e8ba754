programs += {'name': 'kernels'}
