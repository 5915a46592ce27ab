<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/timed-events-resource" xmlns:markers="urn:imf-tev:scheme:markers:1">
  <id>urn:uuid:7c1f0e52-9b3a-4d68-a1c4-52e08d7b6f31</id>
  <editRate>25 1</editRate>
  <objects/>
  <events>
    <event>
      <id>opening</id>
      <startCount>0</startCount>
      <endCount>250</endCount>
      <markers:name>Opening titles</markers:name>
      <markers:kind>chapter</markers:kind>
    </event>
    <event>
      <id>dusk</id>
      <startCount>250</startCount>
      <endCount>1500</endCount>
      <markers:name>Dusk</markers:name>
      <markers:kind>chapter</markers:kind>
    </event>
    <event>
      <id>storm</id>
      <startCount>1500</startCount>
      <endCount>3250</endCount>
      <markers:name>The storm</markers:name>
      <markers:kind>chapter</markers:kind>
    </event>
    <event>
      <id>morning</id>
      <startCount>3250</startCount>
      <endCount>4250</endCount>
      <markers:name>Morning</markers:name>
      <markers:kind>chapter</markers:kind>
    </event>
    <event>
      <id>credits</id>
      <startCount>4250</startCount>
      <endCount>4500</endCount>
      <markers:name>End credits</markers:name>
      <markers:kind>chapter</markers:kind>
    </event>
  </events>
</document>
