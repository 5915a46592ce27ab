package rule

import "github.com/imf-tev/imf-tev/imf"

const (
	// Advice for faults that only the program that wrote the file can correct.
	trackRewrap = "unwrap the file and wrap it again"
	trackLost   = "get a new copy of the file, or wrap the sources again"
)

// The essence and its tracks.
var (
	TrackNotTimedEvents = TrackFile.add("track-not-timed-events", fail, "ST 2067-206 8.6.1",
		"No File Package of the MXF file has a TimedEventsTextDescriptor.",
		"check that this is the file you meant")
	TrackDocumentMissing = TrackFile.add("track-document-missing", fail, "ST 2067-206 8.2",
		"The file holds no TimedEventsDataElement that can be read.", trackLost)
	TrackDocumentSplit = TrackFile.add("track-document-split", fail, "ST 2067-206 8.2",
		"The essence container holds more than the one clip-wrapped element.", trackRewrap)
	TrackEssenceKey = TrackFile.add("track-essence-key", fail, "ST 2067-206 8.2",
		"The document is stored under another key than that of the TimedEventsDataElement.", trackRewrap)
	TrackEssenceKeyZero = TrackFile.add("track-essence-key-zero", warn, "ST 2067-206 8.2",
		"The essence key ends in 00, which readers must accept but writers must not use.", trackRewrap)
	TrackNumber = TrackFile.add("track-number", fail, "ST 2067-206 8.2",
		"The File Package's track number is not the last four bytes of the essence key.", trackRewrap)
	TrackContainerLabel = TrackFile.add("track-container-label", fail, "ST 2067-206 8.2",
		"The descriptor, the Preface or a partition pack lacks the Timed Events essence container label.", trackRewrap)
	TrackContainerExtra = TrackFile.add("track-container-extra", warn, "",
		"The Preface or the header partition pack lists more than one essence container label.", trackRewrap)
	TrackDataTrack = TrackFile.add("track-data-track", fail, "ST 2067-206 8.2",
		"The Material Package or the File Package does not have exactly one essence track, a Data Track.", trackRewrap)
	TrackOffset = TrackFile.add("track-offset", fail, "ST 2067-206 8.2",
		"An Origin, a Filler or a StartPosition moves the events away from the start of the file.",
		"run convert, which adds the offset to the events' times, and wrap the result")
	TrackTiming = TrackFile.add("track-timing", warn, "ST 2067-206 8.2",
		"The Data Tracks, their components and the descriptor do not share one valid edit rate and one duration, "+
			"or another track has an Origin.",
		trackRewrap)
)

// Generic streams and the index.
var (
	TrackStreamMissing = TrackFile.add("track-stream-missing", fail, "ST 2067-206 8.3",
		"A sub-descriptor names a generic stream that the file does not hold.", trackLost)
	TrackStreamShared = TrackFile.add("track-stream-shared", fail, "ST 2067-206 8.3",
		"An ancillary resource does not have a generic stream of its own.", trackLost)
	TrackStreamSplit = TrackFile.add("track-stream-split", fail, "ST 2067-206 8.3",
		"An ancillary resource is not one data element in one generic stream partition.", trackRewrap)
	TrackStreamKey = TrackFile.add("track-stream-key", fail, "ST 2067-206 8.3",
		"An ancillary resource is stored under another key than the prescribed one.", trackRewrap)
	TrackStreamFill = TrackFile.add("track-stream-fill", fail, "ST 2067-206 8.3",
		"There is fill between a generic stream partition pack and its data element.", trackRewrap)
	TrackStreamsApart = TrackFile.add("track-streams-apart", warn, "ST 2067-206 8.3",
		"The generic stream partitions are not next to each other.", trackRewrap)
	TrackStreamPack = TrackFile.add("track-stream-pack", warn, "ST 410",
		"A generic stream's partition pack has a BodyOffset or an IndexSID, or other labels than the header's.",
		trackRewrap)
	TrackStreamsEarly = TrackFile.add("track-streams-early", info, "",
		"The generic streams come before the essence or the index. That is allowed, but some readers refuse it.",
		trackRewrap)
	TrackStreamUndescribed = TrackFile.add("track-stream-undescribed", fail, "ST 2067-206 8.6.1",
		"The descriptor refers to no sub-descriptor for a generic stream, or not to every sub-descriptor.", trackLost)
	TrackIndexCount = TrackFile.add("track-index-count", fail, "ST 2067-206 8.4",
		"The Index Table is missing or has more than one segment.", trackRewrap)
	TrackIndexValues = TrackFile.add("track-index-values", warn, "ST 2067-206 8.4",
		"The index segment is not one entry, at the track's rate, that points to the start of the essence.",
		trackRewrap)
	TrackStreamIndexed = TrackFile.add("track-stream-indexed", fail, "ST 2067-206 8.4",
		"An index segment indexes a generic stream.", trackRewrap)
)

// The descriptor, in itself and against the payloads.
var (
	TrackProperty = TrackFile.add("track-property", fail, "ST 2067-206 8.6",
		"The descriptor or a sub-descriptor lacks a required property.", trackRewrap)
	TrackDataEssenceCoding = TrackFile.add("track-data-essence-coding", fail, "ST 2067-206 8.6.2",
		"The descriptor has a DataEssenceCoding property.", trackRewrap)
	TrackEncodingName = TrackFile.add("track-encoding-name", fail, "ST 2067-206 8.6.2",
		"TextCharacterEncoding is not an encoding name as XML defines one.",
		"wrap with a name such as UTF-8 (%s)", imf.OptionEncoding)
	TrackEncodingUnknown = TrackFile.add("track-encoding-unknown", warn, "ST 2067-206 8.6.2",
		"TextCharacterEncoding is not in the IANA registry of character sets.",
		"wrap with a registered name such as UTF-8 or windows-1252 (%s)", imf.OptionEncoding)
	TrackMIMESyntax = TrackFile.add("track-mime-syntax", fail, "ST 2067-206 8.6",
		"The MIME type of the document or of a resource is not of the form type/subtype.",
		"wrap with a type such as text/xml or image/png")
	TrackSchemeSyntax = TrackFile.add("track-scheme-syntax", fail, "ST 2067-206 8.6.2",
		"EventSchemeURIs is not one or more URIs with single spaces between them.",
		"wrap with each scheme as a URI without spaces, such as urn:example:scheme (%s)", imf.OptionScheme)
	TrackSchemeOrder = TrackFile.add("track-scheme-order", warn, "ST 2067-206 8.1",
		"EventSchemeURIs repeats a URI, or lists parents after the Simple Scheme, which has none.",
		"list the document's own scheme first, then each parent once (%s)", imf.OptionScheme)
	TrackSchemeObsolete = TrackFile.add("track-scheme-obsolete", warn, "ST 2067-206 A.2",
		"EventSchemeURIs has the URI that early drafts gave the Simple Scheme.", trackRewrap)
	TrackResourceID = TrackFile.add("track-resource-id", fail, "ST 2067-206 8.6.3",
		"An ancillary resource's id is empty or is not unique.",
		"give each resource an id of its own (%s ID=PATH)", imf.OptionResource)
	TrackNotText = TrackFile.add("track-not-text", fail, "ST 2067-206 5",
		"The document is empty or is binary data.",
		"wrap a text document, and attach binary files to it as resources (%s)", imf.OptionResource)
	TrackEncodingMismatch = TrackFile.add("track-encoding-mismatch", fail, "ST 2067-206 8.6.1",
		"The document is not in the encoding that the descriptor names.",
		"wrap with the true encoding (%s), or with none to have it detected", imf.OptionEncoding)
	TrackMIMEMismatch = TrackFile.add("track-mime-mismatch", fail, "ST 2067-206 8.6.1",
		"The document is not of the MIME type that the descriptor names.",
		"correct the document, or wrap with its true type (%s)", imf.OptionMIMEType)
	TrackSchemeMismatch = TrackFile.add("track-scheme-mismatch", fail, "ST 2067-206 7.1",
		"The descriptor names the Simple Scheme, but the document is of another kind.",
		"convert the document to the Simple Scheme, or wrap it with its own scheme (%s)", imf.OptionScheme)
	TrackSchemeUnlisted = TrackFile.add("track-scheme-unlisted", warn, "ST 2067-206 8.1",
		"The document is a Simple Scheme document, but the descriptor does not name that scheme.", trackRewrap)
	TrackEditRate = TrackFile.add("track-edit-rate", fail, "ST 2067-206 B.2",
		"The file's edit rate is not the editRate of its Simple Scheme document.",
		"wrap without a rate, or convert the document to the rate you need")
	TrackDurationShort = TrackFile.add("track-duration-short", warn, "ST 2067-206 B.2",
		"The file ends before the events of its Simple Scheme document do.",
		"wrap with a longer duration (%s), or with none to have it chosen", imf.OptionDuration)
	TrackResourceMIME = TrackFile.add("track-resource-mime", warn, "ST 2067-206 8.6.1",
		"An ancillary resource does not begin as files of its MIME type do.",
		"check the file, or wrap it with its true type")
	TrackImageMissing = TrackFile.add("track-image-missing", warn, "",
		"A marker names an image that is not an ancillary resource of its track file.",
		"wrap the document again with its images (%s ID=PATH)", imf.OptionResource)
)

// What holds for every IMF track file.
var (
	TrackPattern = TrackFile.add("track-operational-pattern", fail, "ST 2067-5 5.1.1",
		"The operational pattern is not OP1a.", trackRewrap)
	TrackPatternQualifier = TrackFile.add("track-pattern-qualifier", warn, "ST 2067-5 5.2.1",
		"The OP1a label does not say internal essence, stream file, single track.", trackRewrap)
	TrackStructure = TrackFile.add("track-structure", warn, "ST 378",
		"The file does not have exactly one ContentStorage, Material Package, EssenceContainerData and descriptor, "+
			"and one SourceClip in each track, all linked to the File Package's track.",
		trackRewrap)
	TrackPrimaryPackage = TrackFile.add("track-primary-package", fail, "ST 2067-5 5.1.1",
		"The Preface's PrimaryPackage is not the File Package.", trackRewrap)
	TrackPackageUID = TrackFile.add("track-package-uid", fail, "ST 2067-2 5.1.5",
		"The File Package's UMID is not of the form that carries a track file id.", trackRewrap)
	TrackTimecode = TrackFile.add("track-timecode", warn, "",
		"The file has a timecode track, which IMF ignores and its best practice advises against.", trackRewrap)
	TrackPartitionShared = TrackFile.add("track-partition-shared", fail, "ST 2067-5 5.1.5",
		"A partition holds more than one of header metadata, essence and index.", trackRewrap)
	TrackIndexPlace = TrackFile.add("track-index-place", warn, "",
		"The index is not in a body partition after the essence.", trackRewrap)
	TrackHeaderFill = TrackFile.add("track-header-fill", warn, "ST 2067-5",
		"Less than 8 KiB of fill ends the header partition. New files must have it; an edit may have used it.",
		trackRewrap)
	TrackHeaderOpen = TrackFile.add("track-header-open", warn, "",
		"The header partition is open or incomplete, and common readers look nowhere else for metadata.", trackRewrap)
	TrackKAG = TrackFile.add("track-kag", warn, "",
		"A partition's KLV alignment grid is not 1.", trackRewrap)
	TrackPackFill = TrackFile.add("track-pack-fill", warn, "",
		"Fill follows a partition pack directly, which some readers mishandle.", trackRewrap)
	TrackRIP = TrackFile.add("track-rip", fail, "ST 2067-206 8.5",
		"The file does not end with a Random Index Pack that lists every generic stream partition.", trackRewrap)
)

// Notes on wrapping and unwrapping.
var (
	TrackSchemesMended = Notes.add("track-schemes-mended", info, "ST 2067-206 8.1",
		"The Simple Scheme's URI was added to the schemes given, or put in place of its draft URI.", "")
	TrackNotSimpleScheme = Notes.add("track-not-simple-scheme", warn, "",
		"A JSON document that resembles the Simple Scheme but does not conform "+
			"was wrapped with only the schemes that were given.",
		"if it is meant to conform, validate it")
	TrackDurationCapped = Notes.add("track-duration-capped", warn, "ST 2067-206 B.2",
		"Events lie past the longest duration that MXF can state, so no composition can play them.", "")
	TrackManifestText = Notes.add("track-manifest-text", warn, "",
		"Characters that XML cannot hold were replaced in the manifest.",
		"correct the manifest before you wrap it again")
)
