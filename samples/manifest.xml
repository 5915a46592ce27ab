<?xml version="1.0" encoding="UTF-8"?>
<manifest:MediaManifest xmlns:manifest="http://www.movielabs.com/schema/manifest/v1.10/manifest"
                        xmlns:md="http://www.movielabs.com/schema/md/v2.9/md">
  <manifest:Compatibility>
    <manifest:SpecVersion>1.10</manifest:SpecVersion>
    <manifest:Profile>MMC-1</manifest:Profile>
  </manifest:Compatibility>
  <manifest:Inventory>
    <manifest:Video VideoTrackID="md:vidtrackid:org:example:lighthouse">
      <md:Type>primary</md:Type>
      <md:Picture>
        <md:FrameRate>25</md:FrameRate>
      </md:Picture>
    </manifest:Video>
  </manifest:Inventory>
  <manifest:Presentations>
    <manifest:Presentation PresentationID="md:presentationid:org:example:lighthouse">
      <manifest:TrackMetadata>
        <manifest:TrackSelectionNumber>0</manifest:TrackSelectionNumber>
        <manifest:VideoTrackReference>
          <manifest:VideoTrackID>md:vidtrackid:org:example:lighthouse</manifest:VideoTrackID>
        </manifest:VideoTrackReference>
      </manifest:TrackMetadata>
    </manifest:Presentation>
  </manifest:Presentations>
  <manifest:Experiences>
    <manifest:Experience ExperienceID="md:experienceid:org:example:lighthouse" version="1.0">
      <manifest:ContentID>md:cid:org:example:lighthouse</manifest:ContentID>
      <manifest:Audiovisual ContentID="md:cid:org:example:lighthouse">
        <manifest:Type>Main</manifest:Type>
        <manifest:PresentationID>md:presentationid:org:example:lighthouse</manifest:PresentationID>
      </manifest:Audiovisual>
    </manifest:Experience>
  </manifest:Experiences>
</manifest:MediaManifest>
