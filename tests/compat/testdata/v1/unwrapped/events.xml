<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/timed-events-resource" xmlns:markers="urn:imf-tev:scheme:markers:1">
  <id>urn:uuid:28283706-313f-5d63-ae8c-300a4144fa92</id>
  <editRate>25 1</editRate>
  <objects/>
  <events>
    <event>
      <id>marker-1</id>
      <startCount>0</startCount>
      <endCount>250</endCount>
      <markers:name>Opening titles</markers:name>
    </event>
    <event>
      <id>marker-2</id>
      <startCount>250</startCount>
      <endCount>1500</endCount>
      <markers:name>Dusk</markers:name>
      <markers:comment>The lamp is lit</markers:comment>
      <markers:image>stills/dusk.png</markers:image>
    </event>
    <event>
      <id>marker-3</id>
      <startCount>1500</startCount>
      <endCount>3250</endCount>
      <markers:name>The storm</markers:name>
      <markers:comment>Wind, rain and a ship in trouble</markers:comment>
      <markers:image>stills/storm.png</markers:image>
    </event>
    <event>
      <id>marker-4</id>
      <startCount>3250</startCount>
      <endCount>4250</endCount>
      <markers:name>Morning</markers:name>
      <markers:comment>The ship comes in</markers:comment>
      <markers:image>stills/morning.png</markers:image>
    </event>
    <event>
      <id>marker-5</id>
      <startCount>4250</startCount>
      <endCount>4500</endCount>
      <markers:name>End credits</markers:name>
    </event>
  </events>
</document>
