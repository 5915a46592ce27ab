<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/timed-events-resource" xmlns:dms1="urn:imf-tev:scheme:dms1:1">
  <id>urn:uuid:573792c3-e713-5553-83fb-4b1e95f431e9</id>
  <editRate>25 1</editRate>
  <objects/>
  <events>
    <event>
      <id>scene-1</id>
      <startCount>0</startCount>
      <endCount>250</endCount>
      <dms1:name>Dusk</dms1:name>
      <dms1:kind>scene</dms1:kind>
      <dms1:trackId>1</dms1:trackId>
      <dms1:set>
        <dms1:class>SceneFramework</dms1:class>
        <dms1:language>en</dms1:language>
        <dms1:TitlesObjects>
          <dms1:item>
            <dms1:class>Titles</dms1:class>
            <dms1:language>en</dms1:language>
            <dms1:MainTitle>Dusk</dms1:MainTitle>
          </dms1:item>
        </dms1:TitlesObjects>
      </dms1:set>
    </event>
    <event>
      <id>scene-2</id>
      <startCount>250</startCount>
      <endCount>1500</endCount>
      <dms1:name>The storm</dms1:name>
      <dms1:kind>scene</dms1:kind>
      <dms1:trackId>1</dms1:trackId>
      <dms1:set>
        <dms1:class>SceneFramework</dms1:class>
        <dms1:language>en</dms1:language>
        <dms1:TitlesObjects>
          <dms1:item>
            <dms1:class>Titles</dms1:class>
            <dms1:language>en</dms1:language>
            <dms1:MainTitle>The storm</dms1:MainTitle>
          </dms1:item>
        </dms1:TitlesObjects>
      </dms1:set>
    </event>
  </events>
</document>
