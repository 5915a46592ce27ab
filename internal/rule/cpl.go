package rule

import "github.com/imf-tev/imf-tev/imf"

// The form of a CPL.
var (
	CPLMalformed = CPL.add("cpl-malformed", fail, "ST 2067-3",
		"The file is not well-formed XML.",
		"export the CPL again, or correct it at this place")
	CPLNotIMF = CPL.add("cpl-not-imf", fail, "ST 2067-3",
		"The root element is not the CompositionPlaylist of IMF. A D-Cinema CPL is not one.",
		"name an IMF CPL, in the 2013 or the 2016 namespace")
	CPLElementMissing = CPL.add("cpl-element-missing", fail, "ST 2067-3",
		"A required element is absent, or a list is empty.",
		"add the element")
	CPLElementUnexpected = CPL.add("cpl-element-unexpected", fail, "ST 2067-3",
		"An element is out of order, repeated, or not allowed in its parent.",
		"move or remove the element")
	CPLValue = CPL.add("cpl-value", fail, "ST 2067-3",
		"A value is not of its type: a UUID URN, a whole number, a rate, a date or base64.",
		"correct the value")
	CPLResourceType = CPL.add("cpl-resource-type", fail, "ST 2067-206 9.2.1",
		"The xsi:type of a Resource is absent, does not resolve, or is not the type its Sequence takes.",
		"give xsi:type the prefix of the CPL namespace; a Timed Events Resource is a TrackFileResourceType")
	CPLTimecodeRate = CPL.add("cpl-timecode-rate", warn, "ST 2067-3",
		"TimecodeRate is neither the composition's frame rate, rounded up, nor a divisor of that. "+
			"Timecodes are counted at the frame rate instead, so that each names one frame.",
		"correct TimecodeRate")
	CPLTimecode = CPL.add("cpl-timecode", warn, "ST 2067-3",
		"CompositionTimecode is not a valid timecode, so times are labelled from 00:00:00:00.",
		"correct TimecodeStartAddress, TimecodeRate or TimecodeDropFrame")
	CPLIDRepeated = CPL.add("cpl-id-repeated", warn, "ST 2067-3",
		"Two Segments, Sequences, Resources or EssenceDescriptors have the same Id.",
		"give each a new UUID")
	CPLSignatureHalf = CPL.add("cpl-signature-half", warn, "ST 2067-2 6.9",
		"The CPL has a Signer without a Signature, or the reverse.",
		"sign the CPL again, or remove the element")
)

// The timeline of a CPL.
var (
	CPLTrackSegments = CPL.add("cpl-track-segments", fail, "ST 2067-3 6.9.3",
		"A virtual track does not have exactly one Sequence in every Segment.",
		"give every Segment one Sequence with this TrackId")
	CPLSequenceDuration = CPL.add("cpl-sequence-duration", fail, "ST 2067-3 7.2",
		"The Sequences of a Segment differ in length.",
		"correct SourceDuration or RepeatCount; after a change of picture, use conform")
	CPLSequenceFraction = CPL.add("cpl-sequence-fraction", fail, "ST 2067-3 7.3",
		"A Sequence does not last a whole number of the CPL's edit units.",
		"end the Sequence on a frame, with the picture")
	CPLResourceRange = CPL.add("cpl-resource-range", fail, "ST 2067-3 6.11.6",
		"A Resource plays past its IntrinsicDuration.",
		"correct EntryPoint or SourceDuration, or use a longer track file")
	CPLTrackRates = CPL.add("cpl-track-rates", warn, "ST 2067-2 6.3",
		"The Resources of a virtual track differ in EditRate.",
		"use one rate in a track")
	CPLMainImage = CPL.add("cpl-main-image", fail, "ST 2067-2 6.3.1",
		"The composition does not have exactly one main image track.",
		"give it one MainImageSequence in each Segment, all with one TrackId")
	CPLEditRate = CPL.add("cpl-edit-rate", fail, "ST 2067-2 6.4",
		"The EditRate of the CPL is not that of its main image track.",
		"make the two rates equal")
	CPLEyeDuration = CPL.add("cpl-eye-duration", warn, "",
		"An eye of a stereoscopic Resource differs in length from the Resource, whose length the timeline follows.",
		"give the Resource and both eyes one SourceDuration")
	CPLMarkerOffset = CPL.add("cpl-marker-offset", warn, "ST 2067-3",
		"A Marker's Offset is greater than the IntrinsicDuration of its Resource. An equal one is allowed.",
		"move the marker inside its Resource")
	CPLDescriptorMissing = CPL.add("cpl-descriptor-missing", fail, "ST 2067-2 6.8",
		"A SourceEncoding names no entry of EssenceDescriptorList, or there is no such list.",
		"export the CPL again with the descriptors of its track files")
	CPLDescriptorUnused = CPL.add("cpl-descriptor-unused", warn, "ST 2067-3 6.1.10.1",
		"No Resource refers to an EssenceDescriptor.",
		"remove the descriptor")
)

// Timed Events tracks.
var (
	CPLEventsElement = CPL.add("cpl-events-element", fail, "ST 2067-206 9.2.1",
		"The Sequences of a Timed Events track are not all one element, or are an element defined for other essence.",
		"use one Timed Events Sequence element for the whole track")
	CPLEventsNamespace = CPL.add("cpl-events-namespace", warn, "ST 2067-206 9.2.3, B.2",
		"An element of ST 2067-206 is not in the namespace that is known for it.",
		"check the namespace against the schema that your receiver uses")
	CPLEventsEssence = CPL.add("cpl-events-essence", fail, "ST 2067-206 9.2.1",
		"A Resource of a Timed Events track is described by something other than a TimedEventsTextDescriptor.",
		"refer to a Timed Events track file and its descriptor")
	CPLEventsDescriptor = CPL.add("cpl-events-descriptor", fail, "ST 2067-206 8.6",
		"A TimedEventsTextDescriptor in the CPL lacks a required property, or has a forbidden or unreadable one.",
		"add the track again with %s, which copies the descriptor from the track file", imf.OptionReplace)
	CPLEventsHomogeneous = CPL.add("cpl-events-homogeneous", fail, "ST 2067-206 9.2.2",
		"The descriptors of one track differ in TextCharacterEncoding, TextMIMEType or EventSchemeURIs.",
		"convert the documents to one form, or put them on tracks of their own")
	CPLEventsScheme = CPL.add("cpl-events-scheme", fail, "ST 2067-206 B.2",
		"A Simple Scheme Sequence uses a track file that does not list the Simple Scheme.",
		"list the Simple Scheme as the file's scheme or a parent, or use a Sequence element defined for its scheme")
	CPLEventsRates = CPL.add("cpl-events-rates", fail, "ST 2067-206 B.2",
		"The track files of one Simple Scheme track differ in edit rate.",
		"convert the documents to one rate with %s", imf.OptionRate)
	CPLMediaRate = CPL.add("cpl-media-rate", fail, "ST 2067-206 B.2",
		"The edit rate of a Media sequence is not a whole multiple of that of any other virtual track.",
		"use a Generic sequence, or convert the document with %s", imf.OptionRate)
	CPLEventsResourceRate = CPL.add("cpl-events-resource-rate", fail, "ST 2067-206 B.2",
		"A Resource's EditRate is not the main image's (Generic sequence) or its track file's (Media sequence).",
		"add the track again with %s", imf.OptionReplace)
	CPLEventsIntrinsic = CPL.add("cpl-events-intrinsic-duration", fail, "ST 2067-206 B.2",
		"A Resource's IntrinsicDuration is not the EssenceLength of its descriptor.",
		"set IntrinsicDuration to the EssenceLength, even if the two rates differ")
	CPLEventsShort = CPL.add("cpl-events-short", warn, "ST 2067-206 B.2",
		"A Simple Scheme track file lasts no longer than the composition. The standard wants it to be much longer.",
		"wrap the document again with a longer %s; 24 hours is usual", imf.OptionDuration)
	CPLEventsSourceDuration = CPL.add("cpl-events-source-duration", warn, "ST 2067-206 B.2",
		"A Simple Scheme Resource has no SourceDuration, so it plays to the end of a very long track file.",
		"state SourceDuration")
	CPLEventsHash = CPL.add("cpl-events-hash", warn, "ST 2067-3",
		"A Timed Events Resource has no Hash or, in a 2016 CPL, a Hash without HashAlgorithm.",
		"give the track file's SHA-1 and its algorithm")
)

// ParameterSets.
var (
	CPLSetForm = CPL.add("cpl-parameter-set-form", warn, "ST 2067-206 9.2.3",
		"A TimedEventsVirtualTrackParameterSet lacks Id, TrackId or RelatedTrackId, "+
			"has one that is not a UUID URN, or has an unknown child.",
		"give it Id, TrackId, then any TrackRelationships")
	CPLSetPlace = CPL.add("cpl-parameter-set-place", fail, "ST 2067-206 9.2.3",
		"A ParameterSet is not a child of ExtensionProperties.",
		"move it into ExtensionProperties")
	CPLSetRepeated = CPL.add("cpl-parameter-set-repeated", fail, "ST 2067-206 9.2.3",
		"A track has more than one ParameterSet.",
		"merge the ParameterSets into one")
	CPLSetID = CPL.add("cpl-parameter-set-id", fail, "ST 2067-206 9.2.3",
		"Two ParameterSets have the same Id.",
		"give each a new UUID")
	CPLSetTrack = CPL.add("cpl-parameter-set-track", fail, "ST 2067-206 9.2.3",
		"The TrackId of a ParameterSet names no Timed Events track of the composition.",
		"correct the TrackId, or remove the set")
	CPLRelatedRepeated = CPL.add("cpl-relationship-repeated", fail, "ST 2067-206 9.2.3",
		"Two TrackRelationships of one ParameterSet name the same track.",
		"run relate for that track, which removes the repeat")
	CPLRelatedTrack = CPL.add("cpl-relationship-track", fail, "ST 2067-206 9.2.3",
		"A RelatedTrackId names no track of the composition.",
		"remove the relationship with unrelate")
	CPLRelatedSelf = CPL.add("cpl-relationship-self", warn, "ST 2067-206 9.2.3",
		"A track is related to itself.",
		"remove the relationship with unrelate")
	CPLRelatedKind = CPL.add("cpl-relationship-kind", fail, "ST 2067-206 9.2.3",
		"A RelationshipKind is not a URI.",
		"set it with relate %s", imf.OptionKind)
	CPLMediaUnrelated = CPL.add("cpl-media-unrelated", fail, "ST 2067-206 B.2",
		"A Media sequence is related to no track.",
		"name the track that its events describe, with relate")
)

// Notes on edits to a CPL.
var (
	CPLSequenceChosen = Notes.add("cpl-sequence-generic", info, "ST 2067-206 B.2",
		"A Generic sequence was chosen, since the rates allow no Media sequence.",
		"for a Media sequence, convert the document to the picture's rate with %s", imf.OptionRate)
	CPLOldNamespace = Notes.add("cpl-2013", warn, "",
		"A Timed Events track was put in a CPL of the 2013 namespace. "+
			"The schemas of IMF's other plug-ins import the 2016 one.",
		"ask whether the receiver accepts plug-ins in a 2013 CPL")
	CPLOlderTracks = Notes.add("cpl-older-tracks-undescribed", warn, "ST 2067-2 6.8",
		"EssenceDescriptorList was created for the new track, and does not describe the tracks that were there.",
		"export the composition again with descriptors if the receiver checks them")
	CPLUnevenSegments = Notes.add("cpl-segments-uneven", warn, "ST 2067-3 7.2",
		"The Sequences of a Segment already differ in length. "+
			"The Timed Events track is as long as the picture, or else as the longest Sequence.",
		"run validate on the CPL")
	CPLSignatureDropped = Notes.add("cpl-signature-dropped", warn, "ST 2067-2 6.9",
		"The signature of a CPL no longer holds after an edit, so Signer and Signature were removed.",
		"sign the new CPL if the receiver needs that")
	CPLRelationshipDropped = Notes.add("cpl-relationship-dropped", warn, "ST 2067-206 9.2.3",
		"A relationship was dropped, since its track was removed or has no counterpart in the new cut.",
		"use relate to name another track")
)
