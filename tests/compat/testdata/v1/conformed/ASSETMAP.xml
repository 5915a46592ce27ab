<?xml version="1.0" encoding="UTF-8"?>
<AssetMap xmlns="http://www.smpte-ra.org/schemas/429-9/2007/AM">
  <Id>urn:uuid:aeae39ed-c10d-5df9-b280-0ce5cb270deb</Id>
  <AnnotationText>The Lighthouse (short version)</AnnotationText>
  <Creator>imf-tev devel</Creator>
  <VolumeCount>1</VolumeCount>
  <IssueDate>2026-12-20T00:00:00Z</IssueDate>
  <Issuer>imf-tev samples</Issuer>
  <AssetList>
    <Asset>
      <Id>urn:uuid:761f786e-2e13-5792-bb40-f5c1b2c59ef1</Id>
      <ChunkList>
        <Chunk>
          <Path>TimedEvents_761f786e-2e13-5792-bb40-f5c1b2c59ef1.mxf</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>20066</Length>
        </Chunk>
      </ChunkList>
    </Asset>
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
      <Id>urn:uuid:59c42454-3cf7-5974-9218-a3336e74f1c2</Id>
      <ChunkList>
        <Chunk>
          <Path>CPL_59c42454-3cf7-5974-9218-a3336e74f1c2.xml</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>13796</Length>
        </Chunk>
      </ChunkList>
    </Asset>
    <Asset>
      <Id>urn:uuid:a6031029-6c9f-5507-b4c1-ee291d0a3ac5</Id>
      <PackingList>true</PackingList>
      <ChunkList>
        <Chunk>
          <Path>PKL_a6031029-6c9f-5507-b4c1-ee291d0a3ac5.xml</Path>
          <VolumeIndex>1</VolumeIndex>
          <Offset>0</Offset>
          <Length>1469</Length>
        </Chunk>
      </ChunkList>
    </Asset>
  </AssetList>
</AssetMap>
