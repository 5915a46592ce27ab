package rule

// What only validation reports of a CPL: attributes, and the structure of the
// tracks that are not Timed Events.
var (
	CPLAttribute = CPL.add("cpl-attribute", fail, "ST 2067-3",
		"An attribute is absent, not allowed, or of the wrong form.",
		"correct the attribute")
	CPLSequenceUnknown = CPL.add("cpl-sequence-unknown", fail, "ST 2067-2 6.3",
		"A Sequence element is not one that its namespace has, "+
			"or a Sequence of the core constraints is in a namespace that none of their editions has.",
		"correct the element's name or its namespace")
	CPLSequenceDoubtful = CPL.add("cpl-sequence-doubtful", warn, "",
		"A Sequence element of an unknown name is in an unpublished namespace of ST 2067-2, or in one of ST 2067-206.",
		"check the element's name and its namespace")
	CPLMainAudio = CPL.add("cpl-main-audio", fail, "ST 2067-2 6.3.2",
		"A composition under the 2013 or 2016 core constraints has no main audio track. Those of 2020 allow that.",
		"add a MainAudioSequence, or export the composition under the 2020 core constraints")
	CPLMainAudioDisputed = CPL.add("cpl-main-audio-disputed", warn, "ST 2067-2 6.3.2",
		"A composition has no main audio track. Its ApplicationIdentification implies the 2020 core constraints, "+
			"which allow that, but its Sequences are in the namespace of an edition that does not.",
		"export the composition with the namespace of the 2020 core constraints")
	CPLDescriptorKind = CPL.add("cpl-descriptor-kind", fail, "ST 2067-2 6.3",
		"A Resource's descriptor is for another kind of essence than its Sequence plays, "+
			"as when picture and sound are swapped.",
		"correct the SourceEncoding, or use a track file of the right kind")
	CPLDescriptorRate = CPL.add("cpl-descriptor-rate", fail, "ST 2067-2 6.3",
		"The EditRate of a picture or sound Resource is not the SampleRate of its descriptor.",
		"give the Resource the rate of its track file")
	CPLDescriptorRateDisputed = CPL.add("cpl-descriptor-rate-disputed", warn, "ST 2067-2 6.3",
		"A Resource's EditRate is not its descriptor's SampleRate, in a way that some receivers accept: "+
			"the descriptor counts the fields of interlaced picture, the Resource counts the samples of sound, "+
			"or the track is text or data.",
		"ask whether the receiver accepts it")
	CPLDescriptorsDiffer = CPL.add("cpl-descriptors-differ", fail, "ST 2067-2 6.2",
		"The descriptors of one track differ in kind, or in a property that must be constant, "+
			"such as the picture's size or colour or the sound's bit depth.",
		"make the track's files again with the same settings")
	CPLIntrinsicDurations = CPL.add("cpl-intrinsic-durations", fail, "ST 2067-3 6.11",
		"Two Resources give one track file different IntrinsicDurations.",
		"give both the length of the file")
	CPLISXDRate = CPL.add("cpl-isxd-rate", fail, "ST 2067-202",
		"The edit rate of an ISXD track is not that of the picture.",
		"make the ISXD track file again at the picture's rate")
	CPLSADMSet = CPL.add("cpl-sadm-parameter-set", fail, "ST 2067-203",
		"An S-ADM track does not have exactly one MGASADMVirtualTrackParameterSet, or a set names another track.",
		"give each S-ADM track one set with its TrackId")
)
