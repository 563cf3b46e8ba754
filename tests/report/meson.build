programs += [{'name': 'text'}]
programs += {'name': 'levels'}

names = ['results', 'results_file']
if find_program('pdftotext', required: false).found()
  names += 'pdf'
endif
foreach name : names
  programs += {'name': name, 'sources': files('specimen.c'), 'dependencies': draw}
endforeach
