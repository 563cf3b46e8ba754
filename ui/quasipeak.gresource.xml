<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- Every style sheet listed here is loaded at start-up. -->
  <gresource prefix="/io/github/quasipeak/Quasipeak">
    <file>connections.css</file>
    <file>connections.ui</file>
    <file>file-readings.css</file>
    <file>file-readings.ui</file>
    <file>window.css</file>
    <file>meters-editor.ui</file>
    <file>meters-page.ui</file>
    <file>meters-style.css</file>
  </gresource>
</gresources>
