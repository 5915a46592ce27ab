<?xml version="1.0" encoding="UTF-8"?>
<PackingList xmlns="http://www.smpte-ra.org/schemas/2067-2/2016/PKL">
  <Id>urn:uuid:31379e55-0275-4e49-8ab3-11b991c1eed9</Id>
  <AnnotationText>The Lighthouse: stand-ins for its picture files, with their timecode and one frame each</AnnotationText>
  <IssueDate>2026-01-15T09:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <Creator>imf-tev samples</Creator>
  <AssetList>
    <Asset>
      <Id>urn:uuid:da0ed99c-3c74-4877-ad4f-3bc0ca47774a</Id>
      <Hash>Cr6n6seoIIszf4fs9R5ugSxMntU=</Hash>
      <Size>7737</Size>
      <Type>application/mxf</Type>
      <OriginalFileName>ident.mxf</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
    <Asset>
      <Id>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</Id>
      <Hash>TMRMNrGt5Ql2M3j5I7YChr7j5uE=</Hash>
      <Size>7737</Size>
      <Type>application/mxf</Type>
      <OriginalFileName>feature.mxf</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
    <Asset>
      <Id>urn:uuid:4139d349-9a34-4bf2-bcf1-7bda654e37d6</Id>
      <Hash>GS9e0Twwb1M77lSU/WCaayaTecI=</Hash>
      <Size>7737</Size>
      <Type>application/mxf</Type>
      <OriginalFileName>credits.mxf</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
  </AssetList>
</PackingList>
