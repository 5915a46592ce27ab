<?xml version="1.0" encoding="UTF-8"?>
<PackingList xmlns="http://www.smpte-ra.org/schemas/2067-2/2016/PKL">
  <Id>urn:uuid:17b50540-9b50-49d8-a3ef-c682c56697b2</Id>
  <AnnotationText>The Lighthouse (French)</AnnotationText>
  <IssueDate>2026-01-15T09:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <Creator>imf-tev samples</Creator>
  <AssetList>
    <Asset>
      <Id>urn:uuid:c5eabd1b-8e0f-4482-a4a4-30315a112721</Id>
      <Hash>WKF5zJeAug/MMuBca57ZMruDJAk=</Hash>
      <Size>9792</Size>
      <Type>text/xml</Type>
      <OriginalFileName>CPL.xml</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
  </AssetList>
</PackingList>
