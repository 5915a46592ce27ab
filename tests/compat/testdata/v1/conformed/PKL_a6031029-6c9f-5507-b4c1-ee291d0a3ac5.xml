<?xml version="1.0" encoding="UTF-8"?>
<PackingList xmlns="http://www.smpte-ra.org/schemas/2067-2/2016/PKL">
  <Id>urn:uuid:a6031029-6c9f-5507-b4c1-ee291d0a3ac5</Id>
  <AnnotationText>The Lighthouse (short version)</AnnotationText>
  <IssueDate>2026-12-20T00:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <Creator>imf-tev devel</Creator>
  <AssetList>
    <Asset>
      <Id>urn:uuid:761f786e-2e13-5792-bb40-f5c1b2c59ef1</Id>
      <Hash>yx1fgMcfaWURDThsuqOvV5xs5wc=</Hash>
      <Size>20066</Size>
      <Type>application/mxf</Type>
      <OriginalFileName>TimedEvents_761f786e-2e13-5792-bb40-f5c1b2c59ef1.mxf</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
    <Asset>
      <Id>urn:uuid:da5e909e-a762-575f-87aa-94775d9a0adc</Id>
      <Hash>aai+pwBjEG236hWEnLI3+767AMk=</Hash>
      <Size>24268</Size>
      <Type>application/mxf</Type>
      <OriginalFileName>TimedEvents_da5e909e-a762-575f-87aa-94775d9a0adc.mxf</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
    <Asset>
      <Id>urn:uuid:59c42454-3cf7-5974-9218-a3336e74f1c2</Id>
      <Hash>eNLTxO2kp3ZL9uCjN0W6vc3Pt/Q=</Hash>
      <Size>13796</Size>
      <Type>text/xml</Type>
      <OriginalFileName>CPL_59c42454-3cf7-5974-9218-a3336e74f1c2.xml</OriginalFileName>
      <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
    </Asset>
  </AssetList>
</PackingList>
