<?xml version="1.0" encoding="UTF-8"?>
<SidecarCompositionMap xmlns="http://www.smpte-ra.org/ns/2067-9/2018" xmlns:ds="http://www.w3.org/2000/09/xmldsig#">
  <Id>urn:uuid:00000000-0000-4000-8000-000000000005</Id>
  <Properties>
    <Annotation>Test</Annotation>
    <IssueDate>2026-01-31T09:00:00Z</IssueDate>
    <Issuer>Test</Issuer>
    <ds:KeyName>key</ds:KeyName>
  </Properties>
  <SidecarAssetList>
    <SidecarAsset>
      <Id>urn:uuid:00000000-0000-4000-8000-000000000006</Id>
      <AssociatedCPLList><CPLId>urn:uuid:00000000-0000-4000-8000-000000000007</CPLId></AssociatedCPLList>
    </SidecarAsset>
  </SidecarAssetList>
  <Signer Id="signer">
    <ds:X509Data>
      <ds:X509IssuerSerial><ds:X509IssuerName>CN=Test</ds:X509IssuerName><ds:X509SerialNumber>7</ds:X509SerialNumber></ds:X509IssuerSerial>
      <ds:X509SubjectName>CN=Test</ds:X509SubjectName>
    </ds:X509Data>
  </Signer>
  <Signature>
    <ds:SignedInfo>
      <ds:CanonicalizationMethod Algorithm="urn:example:canonical"/>
      <ds:SignatureMethod Algorithm="urn:example:sign"/>
      <ds:Reference URI="">
        <ds:Transforms><ds:Transform Algorithm="urn:example:transform"><ds:XPath>a</ds:XPath></ds:Transform></ds:Transforms>
        <ds:DigestMethod Algorithm="urn:example:digest"/>
        <ds:DigestValue>QUJD</ds:DigestValue>
      </ds:Reference>
    </ds:SignedInfo>
    <ds:SignatureValue>QUJD</ds:SignatureValue>
  </Signature>
</SidecarCompositionMap>
