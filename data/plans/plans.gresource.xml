<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/plans">
    <file>circuit.plan</file>
    <file>converter.plan</file>
    <file>quick.plan</file>
    <file>tape.plan</file>
  </gresource>
</gresources>
