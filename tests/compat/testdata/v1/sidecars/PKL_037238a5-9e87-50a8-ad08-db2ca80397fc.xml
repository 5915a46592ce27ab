<?xml version="1.0" encoding="UTF-8"?>
<PackingList xmlns="http://www.smpte-ra.org/schemas/2067-2/2016/PKL">
  <Id>urn:uuid:037238a5-9e87-50a8-ad08-db2ca80397fc</Id>
  <AnnotationText>The Lighthouse</AnnotationText>
  <IssueDate>2026-12-20T00:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <Creator>imf-tev devel</Creator>
  <AssetList>
    <Asset>
      <Id>urn:uuid:737f6c18-15c5-5a0a-8cc8-e0c37a2fb3d1</Id>
      <Hash>oJUA/8PzHHkosu4ulv8ftYMJ4S4=</Hash>
      <Size>5154</Size>
      <Type>application/json</Type>
      <OriginalFileName>camera.json</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
    <Asset>
      <Id>urn:uuid:7334ce05-706d-5f62-bf90-b80728d1f075</Id>
      <Hash>LMPzq0wtCcBwhKhxFMfs+BjH3u0=</Hash>
      <Size>617</Size>
      <Type>text/xml</Type>
      <OriginalFileName>SCM_7334ce05-706d-5f62-bf90-b80728d1f075.xml</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
  </AssetList>
</PackingList>
