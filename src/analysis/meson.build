subdir('lineup')
