subdir('lineup')
subdir('tone')
subdir('flutter')
subdir('noise')
