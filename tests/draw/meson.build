foreach name : ['faces', 'plot', 'polar']
  programs += {'name': name, 'sources': files('sheet.c'), 'dependencies': draw}
endforeach
programs += {'name': 'export', 'dependencies': draw}
