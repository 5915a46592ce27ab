<?xml version="1.0" encoding="UTF-8"?>
<AssetMap xmlns="http://www.smpte-ra.org/schemas/429-9/2007/AM">
  <Id>urn:uuid:4a8adb97-de6b-5149-9637-c23266d684e3</Id>
  <AnnotationText>The Lighthouse</AnnotationText>
  <Creator>imf-tev devel</Creator>
  <VolumeCount>1</VolumeCount>
  <IssueDate>2026-12-20T00:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <AssetList>
    <Asset>
      <Id>urn:uuid:737f6c18-15c5-5a0a-8cc8-e0c37a2fb3d1</Id>
      <ChunkList>
        <Chunk>
          <Path>camera.json</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>5154</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:7334ce05-706d-5f62-bf90-b80728d1f075</Id>
      <ChunkList>
        <Chunk>
          <Path>SCM_7334ce05-706d-5f62-bf90-b80728d1f075.xml</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>617</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:037238a5-9e87-50a8-ad08-db2ca80397fc</Id>
      <PackingList>true</PackingList>
      <ChunkList>
        <Chunk>
          <Path>PKL_037238a5-9e87-50a8-ad08-db2ca80397fc.xml</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>1046</Length>
        </Chunk>
      </ChunkList>
    </Asset>
  </AssetList>
</AssetMap>
