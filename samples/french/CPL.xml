<?xml version="1.0" encoding="UTF-8"?>
<CompositionPlaylist xmlns="http://www.smpte-ra.org/schemas/2067-3/2016" xmlns:cc="http://www.smpte-ra.org/ns/2067-2/2020" xmlns:r0="http://www.smpte-ra.org/reg/395/2014/13/1/aaf" xmlns:r1="http://www.smpte-ra.org/reg/335/2012" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Id>urn:uuid:c5eabd1b-8e0f-4482-a4a4-30315a112721</Id>
  <Annotation>A made-up composition. Its picture and sound files do not exist.</Annotation>
  <IssueDate>2026-01-15T09:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <Creator>imf-tev samples</Creator>
  <ContentTitle>The Lighthouse (French)</ContentTitle>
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
  </EssenceDescriptorList>
  <CompositionTimecode>
    <TimecodeDropFrame>false</TimecodeDropFrame>
    <TimecodeRate>25</TimecodeRate>
    <TimecodeStartAddress>10:00:00:00</TimecodeStartAddress>
  </CompositionTimecode>
  <EditRate>25 1</EditRate>
  <SegmentList>
    <Segment>
      <Id>urn:uuid:342459ff-a368-42d8-a28d-9495e7572a9d</Id>
      <SequenceList>
        <cc:MainImageSequence>
          <Id>urn:uuid:65d11ea2-7826-4fdb-86d6-0bf2d05dd554</Id>
          <TrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:74f0643d-a00b-4ab1-a987-3b29e1929291</Id>
              <IntrinsicDuration>250</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>250</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:9f5bd2e0-63ad-4bf4-9dbd-84c98eeee9b3</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:01b23218-3c7b-451e-8861-7426b156e9d7</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>1250</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <cc:MainAudioSequence>
          <Id>urn:uuid:ed51a5a8-867f-4284-bd62-d38182aaa075</Id>
          <TrackId>urn:uuid:aaddb30c-8139-46b7-a4bc-d6247ba152fd</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:ad5c04f0-94a9-4cb3-861a-1ca13b57fb3b</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>480000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>480000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:f2578b65-659b-4a47-9d4c-6196bb64d0f0</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:747648d9-5631-4cd2-8cf2-b2ec3b158ef7</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>7680000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>2400000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:96aae448-4b67-4f47-9bac-e7ebe7cf16c0</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainAudioSequence>
      </SequenceList>
    </Segment>
    <Segment>
      <Id>urn:uuid:7fcb3d61-3e81-4627-bbb3-e6bb568e55d8</Id>
      <SequenceList>
        <cc:MainImageSequence>
          <Id>urn:uuid:d254497d-c753-4788-b345-78d000785637</Id>
          <TrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:c96fe1f1-9e15-4302-81d2-1184339d14ab</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>1250</EntryPoint>
              <SourceDuration>500</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:49746c38-6569-462d-8ffa-3e7c90599cf3</Id>
              <IntrinsicDuration>100</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>100</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:5119ba1a-520e-4152-830e-2f728017048e</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:21a7bc00-3e7b-441f-b3f8-c2ce423380e2</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>1850</EntryPoint>
              <SourceDuration>1150</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <cc:MainAudioSequence>
          <Id>urn:uuid:8f18d42f-06bc-4e93-ad64-811ff67fd2e4</Id>
          <TrackId>urn:uuid:aaddb30c-8139-46b7-a4bc-d6247ba152fd</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:f5873833-ff43-400d-a773-8b98245c0e03</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>7680000</IntrinsicDuration>
              <EntryPoint>2400000</EntryPoint>
              <SourceDuration>3360000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:96aae448-4b67-4f47-9bac-e7ebe7cf16c0</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainAudioSequence>
      </SequenceList>
    </Segment>
    <Segment>
      <Id>urn:uuid:e0379de7-3303-44bf-9fa5-b7080b55fe98</Id>
      <SequenceList>
        <cc:MainImageSequence>
          <Id>urn:uuid:3809046e-9755-4ae8-b592-6c88f63f5d47</Id>
          <TrackId>urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:8a56996b-7af5-43e7-b5a5-ffc83987bb3b</Id>
              <IntrinsicDuration>4000</IntrinsicDuration>
              <EntryPoint>3000</EntryPoint>
              <SourceDuration>1000</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:2c3e46c2-80d7-4008-9c33-01e460b50290</Id>
              <IntrinsicDuration>250</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>250</SourceDuration>
              <SourceEncoding>urn:uuid:bdf5a05b-3e71-4cb9-869d-51faace4b858</SourceEncoding>
              <TrackFileId>urn:uuid:4139d349-9a34-4bf2-bcf1-7bda654e37d6</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainImageSequence>
        <cc:MainAudioSequence>
          <Id>urn:uuid:48843d8c-7d54-4fd2-bfe5-850d86887344</Id>
          <TrackId>urn:uuid:aaddb30c-8139-46b7-a4bc-d6247ba152fd</TrackId>
          <ResourceList>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:2674952e-9fea-4272-83f5-87a0a7c0dff9</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>7680000</IntrinsicDuration>
              <EntryPoint>5760000</EntryPoint>
              <SourceDuration>1920000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:96aae448-4b67-4f47-9bac-e7ebe7cf16c0</TrackFileId>
            </Resource>
            <Resource xsi:type="TrackFileResourceType">
              <Id>urn:uuid:bd127ecf-dafc-481d-93a0-c6d9dbea953e</Id>
              <EditRate>48000 1</EditRate>
              <IntrinsicDuration>480000</IntrinsicDuration>
              <EntryPoint>0</EntryPoint>
              <SourceDuration>480000</SourceDuration>
              <SourceEncoding>urn:uuid:808251a6-140b-47be-a32b-cc23d23850f0</SourceEncoding>
              <TrackFileId>urn:uuid:2c6c8060-c585-4bfb-bc0b-606c146c6cde</TrackFileId>
            </Resource>
          </ResourceList>
        </cc:MainAudioSequence>
      </SequenceList>
    </Segment>
  </SegmentList>
</CompositionPlaylist>
