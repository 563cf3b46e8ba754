<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="quasipeak">
  <schema id="io.github.quasipeak.Quasipeak" path="/io/github/quasipeak/Quasipeak/">
    <key name="version" type="i">
      <default>0</default>
      <summary>The format of the saved settings</summary>
    </key>
    <key name="alignment" type="d">
      <range min="-60" max="0"/>
      <default>-18</default>
      <summary>The alignment level in dBFS</summary>
    </key>
    <key name="inputs" type="u">
      <range min="0" max="64"/>
      <default>0</default>
      <summary>The number of inputs, where that is more than the meters use</summary>
    </key>
    <key name="alignment-preset" type="s">
      <default>'ebu'</default>
      <summary>The standard that the alignment level comes from; empty for none</summary>
    </key>
    <key name="wires" type="as">
      <default>[]</default>
      <summary>The wires, each as an input, a space and the far port</summary>
    </key>
    <key name="generator" type="a{ss}">
      <default>{}</default>
      <summary>The generator's signal and settings, by name</summary>
    </key>
    <key name="window-size" type="(ii)">
      <default>(1200, 700)</default>
      <summary>The window's width and height</summary>
    </key>
    <key name="maximised" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="full-screen" type="b">
      <default>false</default>
      <summary>Whether the window fills the screen</summary>
    </key>
    <key name="noise-or-flutter" type="s">
      <choices>
        <choice value="noise"/>
        <choice value="flutter"/>
      </choices>
      <default>'noise'</default>
      <summary>The view that the Noise &amp; Flutter page shows</summary>
    </key>
    <key name="flutter-span" type="u">
      <range min="0" max="2"/>
      <default>1</default>
      <summary>Live wow and flutter is taken over 10 s (0), 20 s (1) or 40 s (2)</summary>
    </key>
    <key name="flutter-turntable" type="u">
      <range min="0" max="2"/>
      <default>0</default>
      <summary>The polar plot is for 33⅓ rpm (0), 45 rpm (1) or 78 rpm (2)</summary>
    </key>
    <key name="lineup-tolerance" type="d">
      <range min="0.01" max="20"/>
      <default>0.5</default>
      <summary>How far a level may be out on the Line-up page, in dB</summary>
    </key>
    <key name="analyser-points" type="u">
      <range min="0" max="10"/>
      <default>5</default>
      <summary>The length of the spectrum’s record, in doublings from 1k</summary>
    </key>
    <key name="analyser-window" type="u">
      <range min="0" max="4"/>
      <default>0</default>
      <summary>The spectrum’s window, by its place in the list</summary>
    </key>
    <key name="analyser-averaging" type="u">
      <range min="0" max="5"/>
      <default>1</default>
      <summary>The spectrum’s averaging, by its place in the list</summary>
    </key>
    <key name="analyser-unit" type="u">
      <range min="0" max="3"/>
      <default>0</default>
      <summary>The spectrum’s unit, by its place in the list</summary>
    </key>
    <key name="alarms" type="b">
      <default>false</default>
      <summary>Whether the inputs are watched for alarms</summary>
    </key>
    <key name="alarm-rules" type="a{s(bddd)}">
      <default>{}</default>
      <summary>For each alarm: whether it is on, its threshold, hold-off and hysteresis</summary>
    </key>
    <key name="alarm-target" type="d">
      <range min="-40" max="-5"/>
      <default>-23</default>
      <summary>The loudness target of the meters and the alarm, in LUFS</summary>
    </key>
    <key name="alarm-layout" type="s">
      <default>''</default>
      <summary>What each input is, for the alarms; empty for the usual order</summary>
    </key>
    <key name="alarm-notifications" type="b">
      <default>true</default>
      <summary>Whether an alarm sends a desktop notification</summary>
    </key>
    <key name="alarm-command" type="s">
      <default>''</default>
      <summary>The command that is run when an alarm begins or ends</summary>
    </key>
    <key name="alarm-log" type="s">
      <default>''</default>
      <summary>The path of the log; empty for none</summary>
    </key>
    <key name="alarm-log-interval" type="d">
      <range min="1" max="86400"/>
      <default>10</default>
      <summary>The seconds between the log’s lines of readings</summary>
    </key>
    <key name="analyser-markers" type="b">
      <default>true</default>
      <summary>Whether the spectrum’s harmonics are marked</summary>
    </key>
    <key name="analyser-band-edge" type="d">
      <range min="1" max="192"/>
      <default>20</default>
      <summary>The top of the analyser’s band, in kHz</summary>
    </key>
    <key name="analyser-frequency" type="d">
      <range min="0" max="192000"/>
      <default>0</default>
      <summary>The analyser’s tone is the line nearest to this, in Hz; 0 leaves the choice open</summary>
    </key>
    <key name="analyser-weighting" type="u">
      <range min="0" max="3"/>
      <default>0</default>
      <summary>The weighting of the analyser’s residual, by its place in the list</summary>
    </key>
    <key name="analyser-notch" type="u">
      <range min="0" max="6"/>
      <default>0</default>
      <summary>The analyser’s notch, by its place in the list</summary>
    </key>
    <key name="bench-plan" type="s">
      <default>'quick'</default>
      <summary>The Bench’s plan, by name or path; empty for the ticked methods</summary>
    </key>
    <key name="bench-methods" type="as">
      <default>['gain', 'frequency-response', 'thdn']</default>
      <summary>The methods that are ticked</summary>
    </key>
    <key name="bench-output" type="s">
      <choices>
        <choice value=""/>
        <choice value="analogue"/>
        <choice value="digital"/>
      </choices>
      <default>''</default>
      <summary>The equipment’s output; empty for what the plan says</summary>
    </key>
    <key name="bench-input" type="s">
      <choices>
        <choice value=""/>
        <choice value="analogue"/>
        <choice value="digital"/>
      </choices>
      <default>''</default>
      <summary>The equipment’s input; empty for what the plan says</summary>
    </key>
    <key name="bench-emphasis" type="s">
      <choices>
        <choice value=""/>
        <choice value="none"/>
        <choice value="50/15us"/>
        <choice value="J.17"/>
        <choice value="50us"/>
        <choice value="75us"/>
      </choices>
      <default>''</default>
      <summary>The equipment’s emphasis; empty for what the plan says</summary>
    </key>
    <key name="bench-link" type="s">
      <default>'jack'</default>
      <summary>The Bench’s link</summary>
    </key>
    <key name="bench-sends" type="as">
      <default>[]</default>
      <summary>The port that each channel of the Bench is sent to, once that is accepted</summary>
    </key>
    <key name="bench-returns" type="as">
      <default>[]</default>
      <summary>The port that each channel comes back from</summary>
    </key>
    <key name="bench-command" type="s">
      <default>''</default>
      <summary>The command under test</summary>
    </key>
    <key name="bench-time-limit" type="u">
      <range min="1" max="86400"/>
      <default>60</default>
      <summary>The seconds that the command may take each time</summary>
    </key>
    <key name="bench-stimulus" type="s">
      <default>''</default>
      <summary>The stimulus file to write</summary>
    </key>
    <key name="bench-recording" type="s">
      <default>''</default>
      <summary>The recording of that file</summary>
    </key>
    <key name="bench-rate" type="u">
      <range min="8000" max="384000"/>
      <default>48000</default>
      <summary>The stimulus’s rate in Hz, where the link is not JACK</summary>
    </key>
    <key name="bench-bits" type="u">
      <range min="0" max="32"/>
      <default>24</default>
      <summary>The stimulus’s word length; 0 for floats</summary>
    </key>
    <key name="bench-channels" type="u">
      <range min="1" max="64"/>
      <default>2</default>
      <summary>The stimulus’s channels</summary>
    </key>
    <key name="bench-equipment" type="s">
      <default>''</default>
      <summary>The name of the equipment under test</summary>
    </key>
    <key name="bench-simulated" type="s">
      <default>'converter'</default>
      <summary>The simulated equipment that the Bench tests in the demo</summary>
    </key>
    <key name="bench-reference" type="s">
      <default>''</default>
      <summary>The results of the bare interface; empty for none</summary>
    </key>
    <key name="bench-capture" type="s">
      <default>''</default>
      <summary>The folder in which captures are kept; empty for none</summary>
    </key>
    <key name="layout" type="s">
      <default>''</default>
      <summary>The meters on the Meters page; empty for the default layout</summary>
    </key>
    <key name="own-layout" type="s">
      <default>''</default>
      <summary>The last layout that the user composed</summary>
    </key>
    <key name="layouts-set-aside" type="as">
      <default>[]</default>
      <summary>Saved layouts that could not be read</summary>
    </key>
  </schema>
</schemalist>
