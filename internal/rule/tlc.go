package rule

// The rules of DMS-TLC (ST 2134).
var (
	TLCUnreadable = TLC.add("tlc-unreadable", fail, "",
		"The file is not well-formed in its form, or holds no TLC track.",
		"correct the file, or export it again")
	TLCProperty = TLC.add("tlc-property", fail, "ST 2134 4, 5",
		"A required property is missing, or a property is repeated or has a value that its type cannot hold.",
		"correct the property, or export the file again")
	TLCDataDefinition = TLC.add("tlc-data-definition", fail, "ST 2134 4.4.2",
		"A sequence or component has a data definition other than DescriptiveMetadataTrack.",
		"set ComponentDataDefinition to DescriptiveMetadataTrack")
	TLCComponent = TLC.add("tlc-component", warn, "ST 2134 4.4.2, 4.6.2",
		"A track holds a component that is not a segment, sequence, derived component or filler; it is left out.",
		"move the component to a track of its own kind")
	TLCCopy = TLC.add("tlc-copied-component", fail, "ST 2134 4.6.2",
		"The CopiedComponent of a TLCDerivedComponent is not one TLCSequence or TLCSegment.",
		"make the copy a TLCSequence or a TLCSegment")
	TLCOrder = TLC.add("tlc-order", fail, "ST 2134 4.4.2",
		"A segment does not start after the one before it.",
		"sort the segments by EventStartPosition, and put items that start together in one label")
	TLCOverlap = TLC.add("tlc-overlap", fail, "ST 2134 4.4.2",
		"A segment starts before the one before it ends. Segments may touch, as in the example of 8.7.",
		"shorten the earlier segment, or move one to a track of its own")
	TLCNegativeDuration = TLC.add("tlc-negative-duration", fail, "ST 2134 4.4.2",
		"A segment has a negative duration, which is read as none.",
		"give the duration, or leave it out")
	TLCCycle = TLC.add("tlc-derived-cycle", fail, "ST 2134 4.5.3",
		"Derived components refer to each other in a loop.",
		"make one of them refer to a segment or a sequence, or export the file again")
	TLCUnresolved = TLC.add("tlc-derived-unresolved", info, "ST 2134 4.6.1",
		"A derived component has no copy and its source is not in the file, so only its provenance is known.", "")
	TLCOffset = TLC.add("tlc-offset-forbidden", fail, "ST 2134 4.18.2, 4.19.2, 4.20.2",
		"A time scale, time zone or calendar has an offset although its tag is Unknown or None.",
		"give it a tag, or remove the offset")
	TLCInterval = TLC.add("tlc-interval-forbidden", fail, "ST 2134 5.7.2, 5.9.2",
		"A PTP item has a time scale, time zone or calendar that its class forbids.",
		"remove it")
	TLCIncrement = TLC.add("tlc-increment", warn, "ST 2134 4.17.2",
		"An increment's amounts and moduli differ in number, or a modulus is negative.",
		"give one amount and one modulus for each member, with 0 for no modulus")
	TLCValue = TLC.add("tlc-value", warn, "ST 2134 4.21.2, 5.7.2",
		"A timecode's base does not suit its flags, such as drop-frame, "+
			"or a PTP time has a second or more of nanoseconds.",
		"correct the item")
	TLCClockRate = TLC.add("tlc-clock-rate", warn, "ST 2134 5.7.2, 5.10.2",
		"A PTP or NTP item does not advance in real time.",
		"give a PTP item the rate 1000000000/1 and an NTP item 1/1, or an increment that suits the rate")
	TLCProfile = TLC.add("tlc-profile", fail, "ST 2134 6, 7.3",
		"A segment lacks a label or item that its profile requires, has too many, or has one that is not allowed.",
		"correct the label, or declare a profile that it meets")
	TLCProfileUnchecked = TLC.add("tlc-profile-unchecked", info, "ST 2134 6.5",
		"Neither ST 2134 nor the file defines a profile that is named, so it was not checked.", "")
	TLCExtension = TLC.add("tlc-extension", info, "ST 2134 5.1",
		"There are items or properties that ST 2134 does not define. They are kept, and not checked.", "")
)

// Notes on converting DMS-TLC and timecode tracks.
var (
	TLCPackage = Notes.add("tlc-package", info, "",
		"The message names the package of an MXF file whose labels or timecode were read, "+
			"and any others that have some.",
		"")
	TLCRateAssumed = Notes.add("tlc-timecode-rate-assumed", warn, "",
		"A timecode's base does not match its track's rate, "+
			"and nothing says whether it runs at a whole or a 1001 rate.",
		"check a late label against the source")
	TLCPulldownPhase = Notes.add("tlc-pulldown-phase", warn, "",
		"A pulldown's phase frame lies outside its cadence, so labels advance as from the start of the cadence.",
		"check the first few labels against the source")
	TLCTimecodeBase = Notes.add("tlc-timecode-base", warn, "ST 377-1 B.17",
		"A timecode's base cannot count the frames of its track, "+
			"so its labels follow real time, and some are skipped or repeated.",
		"check a late label against the source")
	TLCNotPlayed = Notes.add("tlc-not-played", info, "ST 377-1 9.4.2",
		"Labels of a source package describe essence that the material package cuts out, and are left out.", "")
	TLCRounded = Notes.add("tlc-rounded", warn, "",
		"Times of labels did not fit an edit rate and were rounded.", "")
	TLCDropped = Notes.add("tlc-dropped", warn, "",
		"Events or extensions were left out, because they belong to no TLC track, "+
			"or the output format cannot hold them or their names.",
		"")
	TLCSplit = Notes.add("tlc-split", info, "",
		"An event that starts inside a step of its label became several segments, "+
			"or overlapping events became several tracks.",
		"")
	TLCNotAdvanced = Notes.add("tlc-not-advanced", warn, "ST 2134 5.3",
		"The head of an event was cut, and a dynamic item of unknown class could not be advanced.",
		"correct the item's value with the tool that defines it")
	TLCLongSet = Notes.add("tlc-long-set", warn, "",
		"A sequence of more than 4,095 segments needs a set with BER lengths (key byte 6 is 13h), "+
			"which some MXF readers skip.",
		"if the receiver misses the labels, send XML or JSON")
)
