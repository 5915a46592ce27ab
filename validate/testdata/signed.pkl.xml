<?xml version="1.0" encoding="UTF-8"?>
<PackingList xmlns="http://www.smpte-ra.org/schemas/2067-2/2016/PKL" xmlns:ds="http://www.w3.org/2000/09/xmldsig#">
  <Id>urn:uuid:00000000-0000-4000-8000-000000000001</Id>
  <AnnotationText language="en-GB">Test</AnnotationText>
  <IconId>urn:uuid:00000000-0000-4000-8000-000000000002</IconId>
  <IssueDate>2026-01-31T09:00:00Z</IssueDate>
  <Issuer>Test</Issuer>
  <Creator>Test</Creator>
  <GroupId>urn:uuid:00000000-0000-4000-8000-000000000003</GroupId>
  <AssetList>
    <Asset>
      <Id>urn:uuid:00000000-0000-4000-8000-000000000004</Id>
      <Hash>2jmj7l5rSw0yVb/vlWAYkK/YBwk=</Hash>
      <Size>1</Size>
      <Type>text/plain</Type>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
  </AssetList>
  <Signer Id="signer">
    <ds:X509Data>
      <ds:X509IssuerSerial><ds:X509IssuerName>CN=Test</ds:X509IssuerName><ds:X509SerialNumber>7</ds:X509SerialNumber></ds:X509IssuerSerial>
      <ds:X509SubjectName>CN=Test</ds:X509SubjectName>
    </ds:X509Data>
  </Signer>
  <ds:Signature>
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
    <ds:KeyInfo>
      <ds:KeyName>key</ds:KeyName>
      <ds:KeyValue><ds:RSAKeyValue><ds:Modulus>QUJD</ds:Modulus><ds:Exponent>QUJD</ds:Exponent></ds:RSAKeyValue></ds:KeyValue>
      <ds:KeyValue><ds:DSAKeyValue><ds:P>QUJD</ds:P><ds:Q>QUJD</ds:Q><ds:G>QUJD</ds:G><ds:Y>QUJD</ds:Y></ds:DSAKeyValue></ds:KeyValue>
      <ds:RetrievalMethod URI="urn:example:key"/>
      <ds:X509Data><ds:X509Certificate>QUJD</ds:X509Certificate></ds:X509Data>
      <ds:PGPData><ds:PGPKeyID>QUJD</ds:PGPKeyID><ds:PGPKeyPacket>QUJD</ds:PGPKeyPacket></ds:PGPData>
      <ds:SPKIData><ds:SPKISexp>QUJD</ds:SPKISexp></ds:SPKIData>
    </ds:KeyInfo>
    <ds:Object MimeType="text/xml">
      <ds:SignatureProperties><ds:SignatureProperty Target="#signer"><x:Note xmlns:x="urn:example"/></ds:SignatureProperty></ds:SignatureProperties>
    </ds:Object>
  </ds:Signature>
</PackingList>
