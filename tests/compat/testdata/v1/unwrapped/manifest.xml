<?xml version="1.0" encoding="UTF-8"?>
<manifest xmlns="http://bbc.co.uk/bmx/timed-events/202403">
  <file path="events.xml" mime_type="text/xml" character_encoding="UTF-8">
    <event_schemes>
      <uri>urn:imf-tev:scheme:markers:1</uri>
      <uri>http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme</uri>
    </event_schemes>
  </file>
  <ancillary_resources>
    <resource path="stills_dusk.png" id="stills/dusk.png" mime_type="image/png"/>
    <resource path="stills_storm.png" id="stills/storm.png" mime_type="image/png"/>
    <resource path="stills_morning.png" id="stills/morning.png" mime_type="image/png"/>
  </ancillary_resources>
  <timing xmlns="urn:imf-tev:manifest:1" edit_rate="25/1" duration="2160000"/>
</manifest>
