<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- Every style sheet listed here is loaded at start-up. -->
  <gresource prefix="/io/github/quasipeak/Quasipeak">
    <file alias="icons/scalable/actions/quasipeak-analyser-symbolic.svg">icons/quasipeak-analyser-symbolic.svg</file>
    <file alias="icons/scalable/actions/quasipeak-bell-symbolic.svg">icons/quasipeak-bell-symbolic.svg</file>
    <file alias="icons/scalable/actions/quasipeak-no-bell-symbolic.svg">icons/quasipeak-no-bell-symbolic.svg</file>
    <file>alarm-bar.ui</file>
    <file>alarm-dialog.ui</file>
    <file>alarms.css</file>
    <file>analyser-page.css</file>
    <file>analyser-page.ui</file>
    <file>analyser-readouts.ui</file>
    <file alias="icons/scalable/actions/quasipeak-bench-symbolic.svg">icons/quasipeak-bench-symbolic.svg</file>
    <file>bench.css</file>
    <file>bench-bar.ui</file>
    <file>bench-detail.ui</file>
    <file>bench-link.ui</file>
    <file>bench-page.ui</file>
    <file>bench-path.ui</file>
    <file>bench-plan.ui</file>
    <file>bench-ports.ui</file>
    <file>bench-results.ui</file>
    <file>calibration-dialog.css</file>
    <file>calibration-dialog.ui</file>
    <file>channel-row.ui</file>
    <file>connections.css</file>
    <file>connections.ui</file>
    <file>file-readings.css</file>
    <file>file-readings.ui</file>
    <file alias="icons/scalable/actions/quasipeak-flutter-symbolic.svg">icons/quasipeak-flutter-symbolic.svg</file>
    <file>flutter-view.css</file>
    <file>flutter-view.ui</file>
    <file>generator.css</file>
    <file>generator-channels.ui</file>
    <file>generator-options.ui</file>
    <file>generator-strip.ui</file>
    <file alias="gtk/help-overlay.ui">shortcuts.ui</file>
    <file alias="icons/scalable/apps/io.github.quasipeak.Quasipeak.svg">icons/io.github.quasipeak.Quasipeak.svg</file>
    <file alias="icons/scalable/actions/quasipeak-meters-symbolic.svg">icons/quasipeak-meters-symbolic.svg</file>
    <file alias="icons/scalable/actions/quasipeak-plug-symbolic.svg">icons/quasipeak-plug-symbolic.svg</file>
    <file>alignment-button.ui</file>
    <file>demo-chooser.ui</file>
    <file>server-button.ui</file>
    <file>status-bar.ui</file>
    <file>source-bar.css</file>
    <file>source-bar.ui</file>
    <file>verify-window.css</file>
    <file>verify-window.ui</file>
    <file>window.ui</file>
    <file>window.css</file>
    <file>level-entry.ui</file>
    <file alias="icons/scalable/actions/quasipeak-lineup-symbolic.svg">icons/quasipeak-lineup-symbolic.svg</file>
    <file alias="icons/scalable/actions/quasipeak-right-symbolic.svg">icons/quasipeak-right-symbolic.svg</file>
    <file alias="icons/scalable/actions/quasipeak-unsure-symbolic.svg">icons/quasipeak-unsure-symbolic.svg</file>
    <file alias="icons/scalable/actions/quasipeak-wrong-symbolic.svg">icons/quasipeak-wrong-symbolic.svg</file>
    <file>lineup-page.css</file>
    <file>lineup-page.ui</file>
    <file>meters-editor.ui</file>
    <file>meters-page.ui</file>
    <file>meters-style.css</file>
    <file>noise-view.css</file>
    <file>noise-view.ui</file>
  </gresource>
</gresources>
