draw = declare_dependency(
  link_with: static_library(
    'draw',
    'axis.c',
    'bars.c',
    'correlation.c',
    'figures.c',
    'goniometer.c',
    'needle.c',
    'plot.c',
    'text.c',
    'theme.c',
    'trace.c',
    'trim.c',
    dependencies: [core, pangocairo],
  ),
  dependencies: [core, pangocairo],
)
