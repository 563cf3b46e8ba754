programs += [{'name': 'plan'}, {'name': 'shipped'}, {'name': 'limit_check'}]
programs += {'name': 'methods', 'sources': files('equipment.c')}
programs += {'name': 'selective', 'sources': files('equipment.c')}
programs += {'name': 'full_scale', 'sources': files('equipment.c')}
programs += {'name': 'imperfect_loops', 'sources': files('equipment.c')}
programs += {'name': 'slips', 'sources': files('equipment.c')}
programs += {'name': 'validate_capture', 'sources': files('equipment.c')}
programs += {'name': 'analogue_loop', 'sources': files('equipment.c', 'loop_theory.c')}

links_rig = files('links_rig.c')
programs += [
  {'name': 'links_files', 'sources': links_rig},
  {'name': 'links_recording', 'sources': links_rig},
  {'name': 'links_live', 'sources': links_rig + files('../audio/rig.c'), 'live': true},
  {'name': 'links_pipewire', 'sources': links_rig + files('../audio/rig.c'), 'live': true},
]
