subdir('lineup')
subdir('tone')
subdir('flutter')
