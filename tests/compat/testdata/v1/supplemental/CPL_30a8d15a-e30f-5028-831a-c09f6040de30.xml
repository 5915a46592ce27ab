<?xml version="1.0" encoding="UTF-8"?>
<CompositionPlaylist xmlns="http://www.smpte-ra.org/schemas/2067-3/2016" xmlns:cc="http://www.smpte-ra.org/ns/2067-2/2020" xmlns:r0="http://www.smpte-ra.org/reg/395/2014/13/1/aaf" xmlns:r1="http://www.smpte-ra.org/reg/335/2012" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Id>urn:uuid:30a8d15a-e30f-5028-831a-c09f6040de30</Id>
  <Annotation>A made-up composition. Its picture and sound files do not exist.</Annotation>
  <IssueDate>2026-12-20T00:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <Creator>imf-tev devel</Creator>
  <ContentTitle>The Lighthouse</ContentTitle>
  <ContentKind>short</ContentKind>
  <EssenceDescriptorList>
    <EssenceDescriptor>
      <Id>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</Id>
      <r0:RGBADescriptor>
        <r1:InstanceID>urn:uuid:101161f7-e2f8-4ec2-9b3e-339af01d9b27</r1:InstanceID>
        <r1:SampleRate>25/1</r1:SampleRate>
        <r1:StoredWidth>1920</r1:StoredWidth>
        <r1:StoredHeight>1080</r1:StoredHeight>
      </r0:RGBADescriptor>
    </EssenceDescriptor>
    <EssenceDescriptor>
      <Id>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</Id>
      <r0:WAVEPCMDescriptor>
        <r1:InstanceID>urn:uuid:d1b11768-0802-48e8-b243-0935d5963df6</r1:InstanceID>
        <r1:SampleRate>48000/1</r1:SampleRate>
        <r1:AudioSampleRate>48000/1</r1:AudioSampleRate>
        <r1:ChannelCount>2</r1:ChannelCount>
        <r1:QuantizationBits>24</r1:QuantizationBits>
      </r0:WAVEPCMDescriptor>
    </EssenceDescriptor>
    <EssenceDescriptor>
      <Id>urn:uuid:f85c36fe-ca33-503f-acb8-25074f7b3246</Id>
      <r0:TimedEventsTextDescriptor xmlns:r0="http://www.smpte-ra.org/reg/395/2014/13/1/aaf" xmlns:r1="http://www.smpte-ra.org/reg/335/2012">
        <r1:InstanceID>urn:uuid:b053bbfd-751b-5fb6-b274-56cc7f3f1793</r1:InstanceID>
        <r1:SubDescriptors>
          <r0:TimedEventsAncillaryResourceSubDescriptor>
            <r1:InstanceID>urn:uuid:bb59e35b-188c-5b5b-9691-48d105305693</r1:InstanceID>
            <r1:TimedEventsAncillaryResourceID>stills/dusk.png</r1:TimedEventsAncillaryResourceID>
            <r1:TimedEventsAncillaryResourceMIMEType>image/png</r1:TimedEventsAncillaryResourceMIMEType>
            <r1:TimedEventsAncillaryResourceStreamID>12</r1:TimedEventsAncillaryResourceStreamID>
          </r0:TimedEventsAncillaryResourceSubDescriptor>
          <r0:TimedEventsAncillaryResourceSubDescriptor>
            <r1:InstanceID>urn:uuid:8efb152b-d7b8-5740-99d0-36c7aa71ab8b</r1:InstanceID>
            <r1:TimedEventsAncillaryResourceID>stills/storm.png</r1:TimedEventsAncillaryResourceID>
            <r1:TimedEventsAncillaryResourceMIMEType>image/png</r1:TimedEventsAncillaryResourceMIMEType>
            <r1:TimedEventsAncillaryResourceStreamID>13</r1:TimedEventsAncillaryResourceStreamID>
          </r0:TimedEventsAncillaryResourceSubDescriptor>
          <r0:TimedEventsAncillaryResourceSubDescriptor>
            <r1:InstanceID>urn:uuid:a663f9c4-a096-557a-9976-d41025895aba</r1:InstanceID>
            <r1:TimedEventsAncillaryResourceID>stills/morning.png</r1:TimedEventsAncillaryResourceID>
            <r1:TimedEventsAncillaryResourceMIMEType>image/png</r1:TimedEventsAncillaryResourceMIMEType>
            <r1:TimedEventsAncillaryResourceStreamID>14</r1:TimedEventsAncillaryResourceStreamID>
          </r0:TimedEventsAncillaryResourceSubDescriptor>
        </r1:SubDescriptors>
        <r1:ContainerFormat>urn:smpte:ul:060e2b34.0401010d.0d010301.02130102</r1:ContainerFormat>
        <r1:SampleRate>25/1</r1:SampleRate>
        <r1:TextMIMEType>text/xml</r1:TextMIMEType>
        <r1:TextCharacterEncoding>UTF-8</r1:TextCharacterEncoding>
        <r1:EventSchemeURIs>urn:imf-tev:scheme:markers:1 http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme</r1:EventSchemeURIs>
        <r1:LinkedTrackID>3001</r1:LinkedTrackID>
        <r1:EssenceLength>2160000</r1:EssenceLength>
      </r0:TimedEventsTextDescriptor>
    </EssenceDescriptor>
  </EssenceDescriptorList>
  <CompositionTimecode>
    <TimecodeDropFrame>false</TimecodeDropFrame>
    <TimecodeRate>25</TimecodeRate>
    <TimecodeStartAddress>10:00:00:00</TimecodeStartAddress>
  </CompositionTimecode>
  <EditRate>25 1</EditRate>
  <ExtensionProperties>
    <te:TimedEventsVirtualTrackParameterSet xmlns:te="http://www.smpte-ra.org/ns/2067-206/2023/cpl">
      <te:Id>urn:uuid:2a1ba5fc-5cf9-5579-8f20-e76ef93dbc32</te:Id>
      <te:TrackId>urn:uuid:a5984e72-e613-5d1f-8d00-ed67c624c527</te:TrackId>
      <te:TrackRelationship>
        <te:RelatedTrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</te:RelatedTrackId>
        <te:RelationshipKind>urn:imf-tev:relationship:describes</te:RelationshipKind>
      </te:TrackRelationship>
    </te:TimedEventsVirtualTrackParameterSet>
  </ExtensionProperties>
  <SegmentList>
    <Segment>
      <Id>urn:uuid:abb5b966-b799-47b4-b53c-f74c949fb288</Id>
      <SequenceList>
        <cc:MainImageSequence>
          <Id>urn:uuid:6a0170a1-f1ca-4e40-9b2f-c06c86d85fa1</Id>
          <TrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:bb9dd7c0-69a9-4056-b777-d0b449d36a19</Id>
              <IntrinsicDuration>250</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>250</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:da0ed99c-3c74-4877-ad4f-3bc0ca47774a</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:34ea5712-e2d4-454e-80b7-53e7ddd8974a</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>1250</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <cc:MainAudioSequence>
          <Id>urn:uuid:19691298-1082-4dbc-a7d9-17c682f765e4</Id>
          <TrackId>urn:uuid:aaddb30c-8139-46b7-a4bc-d6247ba152fd</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:0ee51cf2-05ad-41d8-9d91-5508dbc34cdb</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>480000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>480000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:f2578b65-659b-4a47-9d4c-6196bb64d0f0</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:49f7b488-e33c-4e7c-a46a-df596c8b2043</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>7680000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>2400000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:bf10d73c-f5f9-4bc6-9e19-b069f2d5296a</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainAudioSequence>
        <tes:SimpleSchemeMediaTimedEventsSequence xmlns:tes="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/cpl">
          <Id>urn:uuid:cff3ea81-cacf-56c9-b92c-851dc2c2f1c7</Id>
          <TrackId>urn:uuid:a5984e72-e613-5d1f-8d00-ed67c624c527</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:12f33d75-7c8d-5f4b-8ff0-57415b54a152</Id>
              <EditRate>25 1</EditRate>
              <IntrinsicDuration>2160000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>1500</SourceDuration>
              <SourceEncoding>urn:uuid:f85c36fe-ca33-503f-acb8-25074f7b3246</SourceEncoding>
              <TrackFileId>urn:uuid:da5e909e-a762-575f-87aa-94775d9a0adc</TrackFileId>
              <Hash>aai+pwBjEG236hWEnLI3+767AMk=</Hash>
              <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
            </Resource>
          </ResourceList>
        </tes:SimpleSchemeMediaTimedEventsSequence>
      </SequenceList>
    </Segment>
    <Segment>
      <Id>urn:uuid:4be1d4a2-c16c-4d01-a1f3-a5cb7315bd0f</Id>
      <SequenceList>
        <cc:MainImageSequence>
          <Id>urn:uuid:9d9876c4-284d-47aa-b246-a80106ffe404</Id>
          <TrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:48f4798f-a0f6-4473-b9f2-6d1846b05993</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>1250</EntryPoint>
              <SourceDuration>1750</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <cc:MainAudioSequence>
          <Id>urn:uuid:3b538dc7-ad9a-4deb-b40d-f8dee59ffdb6</Id>
          <TrackId>urn:uuid:aaddb30c-8139-46b7-a4bc-d6247ba152fd</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:e02fba12-7a9f-4dad-80c9-7b0d33f13945</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>7680000</IntrinsicDuration>
              <EntryPoint>2400000</EntryPoint>
              <SourceDuration>3360000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:bf10d73c-f5f9-4bc6-9e19-b069f2d5296a</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainAudioSequence>
        <tes:SimpleSchemeMediaTimedEventsSequence xmlns:tes="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/cpl">
          <Id>urn:uuid:5b699dd4-36cf-5cfd-995c-7a017713aa62</Id>
          <TrackId>urn:uuid:a5984e72-e613-5d1f-8d00-ed67c624c527</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:06004fd0-30a0-5618-adb3-b449fb82ad69</Id>
              <EditRate>25 1</EditRate>
              <IntrinsicDuration>2160000</IntrinsicDuration>
              <EntryPoint>1500</EntryPoint>
              <SourceDuration>1750</SourceDuration>
              <SourceEncoding>urn:uuid:f85c36fe-ca33-503f-acb8-25074f7b3246</SourceEncoding>
              <TrackFileId>urn:uuid:da5e909e-a762-575f-87aa-94775d9a0adc</TrackFileId>
              <Hash>aai+pwBjEG236hWEnLI3+767AMk=</Hash>
              <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
            </Resource>
          </ResourceList>
        </tes:SimpleSchemeMediaTimedEventsSequence>
      </SequenceList>
    </Segment>
    <Segment>
      <Id>urn:uuid:9e216994-79e9-47af-8fce-af8c849de669</Id>
      <SequenceList>
        <cc:MainImageSequence>
          <Id>urn:uuid:097bd83c-b126-499c-a12a-671069d6ab78</Id>
          <TrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:0579fb54-67d7-4f35-83c4-cda1fc1ac632</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>3000</EntryPoint>
              <SourceDuration>1000</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:fcae8cbd-9e53-4da2-99bd-e9afe1959e65</Id>
              <IntrinsicDuration>250</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>250</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4139d349-9a34-4bf2-bcf1-7bda654e37d6</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <cc:MainAudioSequence>
          <Id>urn:uuid:571df964-782c-462a-82fa-1e0ab4d8850b</Id>
          <TrackId>urn:uuid:aaddb30c-8139-46b7-a4bc-d6247ba152fd</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:c3dfb07b-b82e-45ef-8393-8f94d116e77d</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>7680000</IntrinsicDuration>
              <EntryPoint>5760000</EntryPoint>
              <SourceDuration>1920000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:bf10d73c-f5f9-4bc6-9e19-b069f2d5296a</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:2eede182-dd58-4cc3-87b2-dc428b3729aa</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>480000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>480000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:2c6c8060-c585-4bfb-bc0b-606c146c6cde</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainAudioSequence>
        <tes:SimpleSchemeMediaTimedEventsSequence xmlns:tes="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/cpl">
          <Id>urn:uuid:9eeb503b-ebd0-582f-94f8-90fa647916d3</Id>
          <TrackId>urn:uuid:a5984e72-e613-5d1f-8d00-ed67c624c527</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:2a44fa88-53b0-5672-99d2-42fc31fea1cd</Id>
              <EditRate>25 1</EditRate>
              <IntrinsicDuration>2160000</IntrinsicDuration>
              <EntryPoint>3250</EntryPoint>
              <SourceDuration>1250</SourceDuration>
              <SourceEncoding>urn:uuid:f85c36fe-ca33-503f-acb8-25074f7b3246</SourceEncoding>
              <TrackFileId>urn:uuid:da5e909e-a762-575f-87aa-94775d9a0adc</TrackFileId>
              <Hash>aai+pwBjEG236hWEnLI3+767AMk=</Hash>
              <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
            </Resource>
          </ResourceList>
        </tes:SimpleSchemeMediaTimedEventsSequence>
      </SequenceList>
    </Segment>
  </SegmentList>
</CompositionPlaylist>
