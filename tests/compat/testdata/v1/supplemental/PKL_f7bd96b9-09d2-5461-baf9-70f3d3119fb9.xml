<?xml version="1.0" encoding="UTF-8"?>
<PackingList xmlns="http://www.smpte-ra.org/schemas/2067-2/2016/PKL">
  <Id>urn:uuid:f7bd96b9-09d2-5461-baf9-70f3d3119fb9</Id>
  <AnnotationText>The Lighthouse</AnnotationText>
  <IssueDate>2026-12-20T00:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <Creator>imf-tev devel</Creator>
  <AssetList>
    <Asset>
      <Id>urn:uuid:da5e909e-a762-575f-87aa-94775d9a0adc</Id>
      <Hash>aai+pwBjEG236hWEnLI3+767AMk=</Hash>
      <Size>24268</Size>
      <Type>application/mxf</Type>
      <OriginalFileName>TimedEvents_da5e909e-a762-575f-87aa-94775d9a0adc.mxf</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
    <Asset>
      <Id>urn:uuid:30a8d15a-e30f-5028-831a-c09f6040de30</Id>
      <Hash>qtZGi7HqZY0RxBGHHGaTho5pv8c=</Hash>
      <Size>14934</Size>
      <Type>text/xml</Type>
      <OriginalFileName>CPL_30a8d15a-e30f-5028-831a-c09f6040de30.xml</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
  </AssetList>
</PackingList>
