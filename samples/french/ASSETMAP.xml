<?xml version="1.0" encoding="UTF-8"?>
<AssetMap xmlns="http://www.smpte-ra.org/schemas/429-9/2007/AM">
  <Id>urn:uuid:bdab6b7a-e005-4286-acc4-71cfdf3cd65e</Id>
  <Creator>imf-tev samples</Creator>
  <VolumeCount>1</VolumeCount>
  <IssueDate>2026-01-15T09:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <AssetList>
    <Asset>
      <Id>urn:uuid:17b50540-9b50-49d8-a3ef-c682c56697b2</Id>
      <PackingList>true</PackingList>
      <ChunkList>
        <Chunk>
          <Path>PKL.xml</Path>
          <Length>698</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:c5eabd1b-8e0f-4482-a4a4-30315a112721</Id>
      <ChunkList>
        <Chunk>
          <Path>CPL.xml</Path>
          <Length>9792</Length>
        </Chunk>
      </ChunkList>
    </Asset>
  </AssetList>
</AssetMap>
