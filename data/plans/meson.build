plans = files('circuit.plan', 'converter.plan', 'quick.plan', 'tape.plan')
install_data(plans, install_dir: get_option('datadir') / 'quasipeak/plans')

plan_resources = import('gnome').compile_resources(
  'plans',
  'plans.gresource.xml',
  c_name: 'qp_plans',
)
