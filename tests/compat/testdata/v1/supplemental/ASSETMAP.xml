<?xml version="1.0" encoding="UTF-8"?>
<AssetMap xmlns="http://www.smpte-ra.org/schemas/429-9/2007/AM">
  <Id>urn:uuid:4042f6c4-085b-553c-908d-4cbc8e5df6fe</Id>
  <AnnotationText>The Lighthouse</AnnotationText>
  <Creator>imf-tev devel</Creator>
  <VolumeCount>1</VolumeCount>
  <IssueDate>2026-12-20T00:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <AssetList>
    <Asset>
      <Id>urn:uuid:da5e909e-a762-575f-87aa-94775d9a0adc</Id>
      <ChunkList>
        <Chunk>
          <Path>TimedEvents_da5e909e-a762-575f-87aa-94775d9a0adc.mxf</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>24268</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:30a8d15a-e30f-5028-831a-c09f6040de30</Id>
      <ChunkList>
        <Chunk>
          <Path>CPL_30a8d15a-e30f-5028-831a-c09f6040de30.xml</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>14934</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:f7bd96b9-09d2-5461-baf9-70f3d3119fb9</Id>
      <PackingList>true</PackingList>
      <ChunkList>
        <Chunk>
          <Path>PKL_f7bd96b9-09d2-5461-baf9-70f3d3119fb9.xml</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>1089</Length>
        </Chunk>
      </ChunkList>
    </Asset>
  </AssetList>
</AssetMap>
