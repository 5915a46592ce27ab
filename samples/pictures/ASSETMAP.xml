<?xml version="1.0" encoding="UTF-8"?>
<AssetMap xmlns="http://www.smpte-ra.org/schemas/429-9/2007/AM">
  <Id>urn:uuid:23b0cf50-c92e-4473-828b-50868af3912f</Id>
  <Creator>imf-tev samples</Creator>
  <VolumeCount>1</VolumeCount>
  <IssueDate>2026-01-15T09:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <AssetList>
    <Asset>
      <Id>urn:uuid:31379e55-0275-4e49-8ab3-11b991c1eed9</Id>
      <PackingList>true</PackingList>
      <ChunkList>
        <Chunk>
          <Path>PKL.xml</Path>
          <Length>1415</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:da0ed99c-3c74-4877-ad4f-3bc0ca47774a</Id>
      <ChunkList>
        <Chunk>
          <Path>ident.mxf</Path>
          <Length>7737</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851</Id>
      <ChunkList>
        <Chunk>
          <Path>feature.mxf</Path>
          <Length>7737</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:4139d349-9a34-4bf2-bcf1-7bda654e37d6</Id>
      <ChunkList>
        <Chunk>
          <Path>credits.mxf</Path>
          <Length>7737</Length>
        </Chunk>
      </ChunkList>
    </Asset>
  </AssetList>
</AssetMap>
