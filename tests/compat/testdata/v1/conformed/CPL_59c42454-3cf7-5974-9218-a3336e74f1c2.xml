<?xml version="1.0" encoding="UTF-8"?>
<CompositionPlaylist xmlns="http://www.smpte-ra.org/schemas/2067-3/2016" xmlns:cc="http://www.smpte-ra.org/ns/2067-2/2020" xmlns:r0="http://www.smpte-ra.org/reg/395/2014/13/1/aaf" xmlns:r1="http://www.smpte-ra.org/reg/335/2012" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Id>urn:uuid:59c42454-3cf7-5974-9218-a3336e74f1c2</Id>
  <Annotation>A made-up composition. Its picture and sound files do not exist.</Annotation>
  <IssueDate>2026-12-20T00:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <Creator>imf-tev devel</Creator>
  <ContentTitle>The Lighthouse (short version)</ContentTitle>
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
      <Id>urn:uuid:d3754748-293d-5829-88c3-f073f1d31b7a</Id>
      <r0:TimedEventsTextDescriptor xmlns:r0="http://www.smpte-ra.org/reg/395/2014/13/1/aaf" xmlns:r1="http://www.smpte-ra.org/reg/335/2012">
        <r1:InstanceID>urn:uuid:6d0cba89-40b1-5e6b-a45a-29387859a68d</r1:InstanceID>
        <r1:ContainerFormat>urn:smpte:ul:060e2b34.0401010d.0d010301.02130102</r1:ContainerFormat>
        <r1:SampleRate>25/1</r1:SampleRate>
        <r1:TextMIMEType>text/xml</r1:TextMIMEType>
        <r1:TextCharacterEncoding>UTF-8</r1:TextCharacterEncoding>
        <r1:EventSchemeURIs>urn:imf-tev:scheme:markers:1 http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme</r1:EventSchemeURIs>
        <r1:LinkedTrackID>3001</r1:LinkedTrackID>
        <r1:EssenceLength>2160000</r1:EssenceLength>
      </r0:TimedEventsTextDescriptor>
    </EssenceDescriptor>
    <EssenceDescriptor>
      <Id>urn:uuid:d69bbd52-d538-5e11-96e2-02080076f174</Id>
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
      <te:Id>urn:uuid:a10252e8-1445-5416-8edf-09326de35720</te:Id>
      <te:TrackId>urn:uuid:a5984e72-e613-5d1f-8d00-ed67c624c527</te:TrackId>
      <te:TrackRelationship>
        <te:RelatedTrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</te:RelatedTrackId>
        <te:RelationshipKind>urn:imf-tev:relationship:describes</te:RelationshipKind>
      </te:TrackRelationship>
    </te:TimedEventsVirtualTrackParameterSet>
  </ExtensionProperties>
  <SegmentList>
    <Segment>
      <Id>urn:uuid:63f40904-6e58-440f-8c2e-59ef75fd79e2</Id>
      <SequenceList>
        <cc:MainImageSequence>
          <Id>urn:uuid:0743d5d2-ea24-46e4-8f5a-38498d43a561</Id>
          <TrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:84daebe5-4429-4692-9bd6-17d70c5cbefb</Id>
              <IntrinsicDuration>125</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>125</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:ca21d550-32f0-41ee-bece-4dac1e6ec0c7</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:9ef728a8-9471-4b6e-9b6a-d79de30a335c</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>1000</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <cc:MainAudioSequence>
          <Id>urn:uuid:c73a1b6f-feb5-4184-bf74-92660ffa87ef</Id>
          <TrackId>urn:uuid:aaddb30c-8139-46b7-a4bc-d6247ba152fd</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:d8815eef-3b16-48eb-823f-1e0317767942</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>240000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>240000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:a580c28d-3229-4b6b-9e60-f55a48bc4a28</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:2d4a9af2-69d6-4fa1-81ce-4aaf4b34611a</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>7680000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>1920000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:bf10d73c-f5f9-4bc6-9e19-b069f2d5296a</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainAudioSequence>
        <tes:SimpleSchemeMediaTimedEventsSequence xmlns:tes="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/cpl">
          <Id>urn:uuid:6c2040e8-ce38-542b-a228-5b91e8223bf5</Id>
          <TrackId>urn:uuid:a5984e72-e613-5d1f-8d00-ed67c624c527</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:f60302c0-6e94-5e31-a3ed-d1544cd3adda</Id>
              <EditRate>25 1</EditRate>
              <IntrinsicDuration>2160000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>125</SourceDuration>
              <SourceEncoding>urn:uuid:d3754748-293d-5829-88c3-f073f1d31b7a</SourceEncoding>
              <TrackFileId>urn:uuid:761f786e-2e13-5792-bb40-f5c1b2c59ef1</TrackFileId>
              <Hash>yx1fgMcfaWURDThsuqOvV5xs5wc=</Hash>
              <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:2b55bb72-90ce-5f74-a9e5-cda270d2c464</Id>
              <EditRate>25 1</EditRate>
              <IntrinsicDuration>2160000</IntrinsicDuration>
              <EntryPoint>250</EntryPoint>
              <SourceDuration>1000</SourceDuration>
              <SourceEncoding>urn:uuid:d69bbd52-d538-5e11-96e2-02080076f174</SourceEncoding>
              <TrackFileId>urn:uuid:da5e909e-a762-575f-87aa-94775d9a0adc</TrackFileId>
              <Hash>aai+pwBjEG236hWEnLI3+767AMk=</Hash>
              <HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
            </Resource>
          </ResourceList>
        </tes:SimpleSchemeMediaTimedEventsSequence>
      </SequenceList>
    </Segment>
    <Segment>
      <Id>urn:uuid:6fcb5214-b2cc-4e7f-b859-4a3eb540bc5a</Id>
      <SequenceList>
        <cc:MainImageSequence>
          <Id>urn:uuid:3211e8af-8063-4c50-b28d-123be5be74c0</Id>
          <TrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:553d3df7-b85c-483d-a76c-aede128bf4ae</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>2000</EntryPoint>
              <SourceDuration>2000</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:5192aee2-de24-453b-b795-c0f0e607227c</Id>
              <IntrinsicDuration>250</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>250</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4139d349-9a34-4bf2-bcf1-7bda654e37d6</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <cc:MainAudioSequence>
          <Id>urn:uuid:54327d55-c8ff-4e01-b0b6-c0b8f1bea285</Id>
          <TrackId>urn:uuid:aaddb30c-8139-46b7-a4bc-d6247ba152fd</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:996bb880-f0d0-4a26-af7c-3d0589a4701c</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>7680000</IntrinsicDuration>
              <EntryPoint>3840000</EntryPoint>
              <SourceDuration>3840000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:bf10d73c-f5f9-4bc6-9e19-b069f2d5296a</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:5a3c16b1-54f8-4158-ad46-9e69cf2791f4</Id>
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
          <Id>urn:uuid:b231e2ba-38d4-5387-99ce-db31f3eb9db2</Id>
          <TrackId>urn:uuid:a5984e72-e613-5d1f-8d00-ed67c624c527</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:e073ad27-059f-57ad-9ef0-81c5a99bde24</Id>
              <EditRate>25 1</EditRate>
              <IntrinsicDuration>2160000</IntrinsicDuration>
              <EntryPoint>2250</EntryPoint>
              <SourceDuration>2250</SourceDuration>
              <SourceEncoding>urn:uuid:d69bbd52-d538-5e11-96e2-02080076f174</SourceEncoding>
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
