<?xml version="1.0" encoding="UTF-8"?>
<CompositionPlaylist xmlns="http://www.smpte-ra.org/schemas/2067-3/2016" xmlns:cc="http://www.smpte-ra.org/ns/2067-2/2020"
  xmlns:app="http://www.smpte-ra.org/schemas/2067-21/2016" xmlns:sadm="http://www.smpte-ra.org/ns/2067-203/2022"
  xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:x="urn:example">
  <Id>urn:uuid:00000000-0000-4000-8000-000000000011</Id>
  <Annotation language="en">Test</Annotation>
  <IssueDate>2026-01-31T09:00:00Z</IssueDate>
  <ContentOriginator>Test</ContentOriginator>
  <ContentTitle>Every element</ContentTitle>
  <ContentKind scope="urn:example:kinds">test</ContentKind>
  <ContentVersionList>
    <ContentVersion><Id>urn:example:version</Id><LabelText>First</LabelText><x:Note/></ContentVersion>
  </ContentVersionList>
  <EssenceDescriptorList>
    <EssenceDescriptor><Id>urn:uuid:00000000-0000-4000-8000-000000000008</Id><cc:TimedTextResourceID>urn:uuid:00000000-0000-4000-8000-000000000012</cc:TimedTextResourceID></EssenceDescriptor>
  </EssenceDescriptorList>
  <CompositionTimecode>
    <TimecodeDropFrame>false</TimecodeDropFrame>
    <TimecodeRate>25</TimecodeRate>
    <TimecodeStartAddress>10:00:00:00</TimecodeStartAddress>
  </CompositionTimecode>
  <EditRate>25 1</EditRate>
  <TotalRunningTime>00:00:01</TotalRunningTime>
  <LocaleList>
    <Locale>
      <Annotation>Test</Annotation>
      <LanguageList><Language>en</Language></LanguageList>
      <RegionList><Region>GB</Region></RegionList>
      <ContentMaturityRatingList>
        <ContentMaturityRating>
          <Agency>urn:example:agency</Agency>
          <Rating>U</Rating>
          <Audience scope="urn:example:audiences">all</Audience>
        </ContentMaturityRating>
      </ContentMaturityRatingList>
    </Locale>
  </LocaleList>
  <ExtensionProperties>
    <cc:ApplicationIdentification>urn:example:application</cc:ApplicationIdentification>
    <x:Levels><app:MaxCLL>1000</app:MaxCLL></x:Levels>
    <sadm:MGASADMVirtualTrackParameterSet>
      <sadm:Id>urn:uuid:00000000-0000-4000-8000-000000000013</sadm:Id>
      <sadm:TrackId>urn:uuid:00000000-0000-4000-8000-000000000009</sadm:TrackId>
      <sadm:MGASADMOperationalMode>urn:example:mode</sadm:MGASADMOperationalMode>
      <sadm:MGASADMSoundfieldGroupSelector>
        <sadm:ResourceId>urn:uuid:00000000-0000-4000-8000-000000000014</sadm:ResourceId>
        <sadm:MGASoundfieldGroupLinkID>urn:uuid:00000000-0000-4000-8000-000000000015</sadm:MGASoundfieldGroupLinkID>
      </sadm:MGASADMSoundfieldGroupSelector>
    </sadm:MGASADMVirtualTrackParameterSet>
  </ExtensionProperties>
  <SegmentList>
    <Segment>
      <Id>urn:uuid:00000000-0000-4000-8000-000000000016</Id>
      <SequenceList>
        <MarkerSequence>
          <Id>urn:uuid:00000000-0000-4000-8000-000000000019</Id>
          <TrackId>urn:uuid:00000000-0000-4000-8000-000000000017</TrackId>
          <ResourceList>
            <Resource xsi:type="MarkerResourceType">
              <Id>urn:uuid:00000000-0000-4000-8000-000000000018</Id>
              <IntrinsicDuration>25</IntrinsicDuration>
              <Marker><Annotation>Test</Annotation><Label scope="urn:example:labels">A</Label><Offset>0</Offset></Marker>
            </Resource>
          </ResourceList>
        </MarkerSequence>
        <cc:MainImageSequence>
          <Id>urn:uuid:00000000-0000-4000-8000-000000000025</Id>
          <TrackId>urn:uuid:00000000-0000-4000-8000-000000000010</TrackId>
          <ResourceList>
            <Resource xsi:type="cc:StereoImageTrackFileResourceType">
              <Id>urn:uuid:00000000-0000-4000-8000-000000000020</Id>
              <IntrinsicDuration>25</IntrinsicDuration>
              <cc:LeftEye>
                <Id>urn:uuid:00000000-0000-4000-8000-000000000021</Id>
                <IntrinsicDuration>25</IntrinsicDuration>
                <SourceEncoding>urn:uuid:00000000-0000-4000-8000-000000000008</SourceEncoding>
                <TrackFileId>urn:uuid:00000000-0000-4000-8000-000000000022</TrackFileId>
              </cc:LeftEye>
              <cc:RightEye>
                <Id>urn:uuid:00000000-0000-4000-8000-000000000023</Id>
                <IntrinsicDuration>25</IntrinsicDuration>
                <SourceEncoding>urn:uuid:00000000-0000-4000-8000-000000000008</SourceEncoding>
                <TrackFileId>urn:uuid:00000000-0000-4000-8000-000000000024</TrackFileId>
              </cc:RightEye>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <sadm:MGASADMSignalSequence>
          <Id>urn:uuid:00000000-0000-4000-8000-000000000029</Id>
          <TrackId>urn:uuid:00000000-0000-4000-8000-000000000009</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:00000000-0000-4000-8000-000000000026</Id>
              <IntrinsicDuration>25</IntrinsicDuration>
              <SourceEncoding>urn:uuid:00000000-0000-4000-8000-000000000008</SourceEncoding>
              <TrackFileId>urn:uuid:00000000-0000-4000-8000-000000000027</TrackFileId>
              <KeyId>urn:uuid:00000000-0000-4000-8000-000000000028</KeyId>
              <Hash>QUJD</Hash>
              <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
            </Resource>
          </ResourceList>
        </sadm:MGASADMSignalSequence>
        <cc:CDPSequence>
          <Id>urn:uuid:00000000-0000-4000-8000-000000000033</Id>
          <TrackId>urn:uuid:00000000-0000-4000-8000-000000000030</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:00000000-0000-4000-8000-000000000031</Id>
              <IntrinsicDuration>25</IntrinsicDuration>
              <SourceEncoding>urn:uuid:00000000-0000-4000-8000-000000000008</SourceEncoding>
              <TrackFileId>urn:uuid:00000000-0000-4000-8000-000000000032</TrackFileId>
            </Resource>
          </ResourceList>
          <cc:ParentTrackID>urn:uuid:00000000-0000-4000-8000-000000000010</cc:ParentTrackID>
        </cc:CDPSequence>
      </SequenceList>
    </Segment>
  </SegmentList>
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
  </ds:Signature>
</CompositionPlaylist>
