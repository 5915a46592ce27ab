<?xml version="1.0" encoding="UTF-8"?>
<SidecarCompositionMap xmlns="http://www.smpte-ra.org/ns/2067-9/2018">
  <Id>urn:uuid:7334ce05-706d-5f62-bf90-b80728d1f075</Id>
  <Properties>
    <Annotation>The Lighthouse</Annotation>
    <IssueDate>2026-12-20T00:00:00Z</IssueDate>
    <Issuer>imf-tev samples</Issuer>
  </Properties>
  <SidecarAssetList>
    <SidecarAsset>
      <Id>urn:uuid:737f6c18-15c5-5a0a-8cc8-e0c37a2fb3d1</Id>
      <AssociatedCPLList>
        <CPLId>urn:uuid:34cbe5fb-2f57-43bd-b4a3-dd11bb3dad5b</CPLId>
      </AssociatedCPLList>
    </SidecarAsset>
  </SidecarAssetList>
</SidecarCompositionMap>
