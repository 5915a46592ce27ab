package rule

import "github.com/imf-tev/imf-tev/imf"

// The lists of a package: ASSETMAP, Packing List and Sidecar Composition Map.
var (
	PackageXML = Package.add("package-xml", fail, "XML 1.0",
		"An ASSETMAP, Packing List or Sidecar Composition Map is not well-formed XML, or is another kind of file.",
		"restore the file from the delivery")
	PackageSchema = Package.add("package-schema", fail, "ST 429-8, ST 429-9, ST 2067-2, ST 2067-9",
		"An ASSETMAP, Packing List or Sidecar Composition Map has an element that is "+
			"missing, out of order, not allowed or of the wrong form.",
		"correct the element, or export the package again")
	PackageNamespace = Package.add("package-namespace", fail, "ST 429-8, ST 429-9, ST 2067-2, ST 2067-9",
		"An ASSETMAP, Packing List or Sidecar Composition Map is not in a published namespace.",
		"export the package again with a current tool")
	PackageMapName = Package.add("package-assetmap-name", fail, "ST 429-9",
		"The asset map is not named `ASSETMAP.xml`.",
		"rename it ASSETMAP.xml")
	PackageNoMap = Package.add("package-assetmap-missing", fail, "ST 429-9",
		"The folder has no ASSETMAP.",
		"name the folder that holds ASSETMAP.xml, or a CPL file")
	PackageVolumes = Package.add("package-volumes", warn, "ST 429-9",
		"The ASSETMAP has several volumes, or an asset in several chunks or at an offset. Such an asset is not read.",
		"deliver each asset as one whole file on one volume")
	PackagePathForm = Package.add("package-path-form", warn, "ST 429-9",
		"An ASSETMAP path has characters other than letters, digits, `.`, `_` and `-`, "+
			"more than 10 segments or more than 100 characters.",
		"rename the file and its Path, as some receivers refuse it")
	PackagePathOutside = Package.add("package-path-outside", fail, "ST 429-9",
		"An ASSETMAP path is absolute or leads out of the package, so the package does not hold the asset. "+
			"The path is never followed.",
		"move the file into the package and give it a relative Path")
	PackagePathShared = Package.add("package-path-shared", warn, "ST 429-9",
		"An ASSETMAP lists one file under two Ids.",
		"list each file once")
	PackageLength = Package.add("package-assetmap-length", warn, "ST 429-9",
		"The Length in the ASSETMAP is not the size of the file.",
		"correct or remove the Length")
	PackageIDTwice = Package.add("package-id-repeated", fail, "ST 429-8, ST 429-9",
		"An ASSETMAP or a Packing List has two assets with one Id.",
		"list each asset once")
	PackageNoPKL = Package.add("package-pkl-missing", fail, "ST 429-9",
		"The ASSETMAP marks no asset as a Packing List.",
		"give the PKL's entry the element PackingList with the value true")
	PackageNotMapped = Package.add("package-asset-not-mapped", fail, "ST 429-9",
		"An asset of a Packing List is not in the ASSETMAP.",
		"add it to the ASSETMAP or take it out of the PKL")
	PackageNotPacked = Package.add("package-asset-not-packed", warn, "ST 429-8",
		"An asset of the ASSETMAP is in no Packing List, so it has no hash to check.",
		"add it to the PKL or take it out of the ASSETMAP")
)

// The assets of a package.
var (
	PackageFileMissing = Package.add("package-file-missing", fail, "ST 429-9",
		"A file that the ASSETMAP lists is not there.",
		"copy the file into the package")
	PackageFileUnreadable = Package.add("package-file-unreadable", fail, "ST 429-9",
		"A file that the ASSETMAP lists is not a readable regular file, "+
			"or is a symbolic link that leads out of the package.",
		"put the file itself in the package and make it readable")
	PackageFileUnlisted = Package.add("package-file-unlisted", info, "",
		"The package's folder holds files that the ASSETMAP does not list.",
		"leave them out of the delivery")
	PackageSize = Package.add("package-size", fail, "ST 429-8",
		"A file's size is not the Size in the Packing List.",
		"copy the file again from its source")
	PackageHash = Package.add("package-hash", fail, "ST 429-8",
		"A file's hash is not the Hash in the Packing List.",
		"copy the file again from its source")
	PackageHashAlgorithm = Package.add("package-hash-algorithm", warn, "ST 2067-2",
		"A Packing List names a hash algorithm other than SHA-1, SHA-256, SHA-384 or SHA-512, "+
			"so the hash was not checked.",
		"use SHA-1, which every receiver knows")
	PackageHashesSkipped = Package.add("package-hashes-skipped", info, "",
		"Hashes were not computed, so a damaged file of the right size goes unnoticed.",
		"validate without %s before you deliver", imf.OptionNoHashes)
	PackageType = Package.add("package-asset-type", fail, "ST 2067-2",
		"The Type in the Packing List is not `text/xml` for a CPL or `application/mxf` for a track file.",
		"correct the Type")
	PackageAssetID = Package.add("package-asset-id", fail, "ST 2067-2 7.3.1",
		"A CPL, Packing List or track file is listed under an Id that is not its own.",
		"list the file under its own Id, or restore the file that had that Id")
	PackagePartial = Package.add("package-list-alone", info, "",
		"An ASSETMAP, Packing List or Sidecar Composition Map was checked alone, without the files it lists.",
		"name the package's folder to check them too")
)

// A CPL against the files it uses.
var (
	PackageTrackFileAbsent = Package.add("package-track-file-absent", info, "ST 2067-2 7.2",
		"A CPL uses track files that are in other packages, as the CPL of a supplemental package does.",
		"name those packages with %s", imf.OptionWith)
	PackageTrackFileUnused = Package.add("package-track-file-unused", warn, "",
		"A Packing List has a track file that no CPL of the package uses and that is not a sidecar.",
		"take it out of the package")
	PackageCPLHash = Package.add("package-cpl-hash", fail, "ST 2067-3",
		"The Hash of a Resource is not the Hash that the Packing List gives for its track file.",
		"restore the track file that the CPL was made for, or make the CPL again")
	PackageCPLHashTwice = Package.add("package-cpl-hash-encoding", warn, "ST 2067-3",
		"The Hash of a Resource is the right one, but has been encoded in base64 twice.",
		"export the CPL again with a current tool if the receiver compares it")
	PackageNotTimedEvents = Package.add("package-not-timed-events", fail, "ST 2067-206 9.2.1",
		"A Resource of a Timed Events track refers to a file of another kind.",
		"point the Resource at a Timed Events track file")
	PackageDescriptor = Package.add("package-descriptor-differs", fail, "ST 2067-2 6.8",
		"The EssenceDescriptor in the CPL is not the descriptor in the Timed Events track file.",
		"add the track again with add %s", imf.OptionReplace)
)

// Sidecar Composition Maps.
var (
	SidecarTwice = Package.add("sidecar-id-repeated", warn, "ST 2067-9 7.2.3, 7.3.1.1",
		"A Sidecar Composition Map lists an asset twice, or a CPL twice for one asset.",
		"list each once")
	SidecarSignature = Package.add("sidecar-signature", warn, "ST 2067-9 7.2.4, 7.2.5",
		"A Sidecar Composition Map has a Signer without a Signature, or the reverse.",
		"sign the map again or remove the element")
	SidecarNotPacked = Package.add("sidecar-not-packed", fail, "ST 2067-9 7.3.1",
		"A sidecar's Id is not that of an asset of the package.",
		"add the file to the PKL and the ASSETMAP under that Id")
	SidecarIsTrackFile = Package.add("sidecar-is-track-file", warn, "ST 2067-9 5",
		"A virtual track uses a file that is also a sidecar.",
		"take the file out of the Sidecar Composition Map")
	SidecarMapEntry = Package.add("sidecar-map-entry", warn, "ST 2067-9",
		"A Sidecar Composition Map is listed under an Id that is not its own, or with a Type other than `text/xml`.",
		"correct its entry in the PKL")
	SidecarCPLAbsent = Package.add("sidecar-cpl-absent", info, "ST 2067-9 7.3.1.1",
		"A sidecar belongs to a CPL that is in another package.",
		"name the package that holds it with %s", imf.OptionWith)
)

// What opening and editing a package report.
var (
	PackageForgiven = Notes.add("package-faults-forgiven", warn, "",
		"The ASSETMAP, a Packing List or a Sidecar Composition Map has errors, and was read as far as possible.",
		"run validate on the package to see them all")
	PackageCPLAltered = Notes.add("package-cpl-altered", warn, "",
		"The CPL that was edited did not match its Packing List, so it had been changed since the package was made.",
		"make sure that the earlier change was meant")
	PackageUnsigned = Notes.add("package-signature-dropped", warn, "",
		"A Packing List or Sidecar Composition Map was rewritten, and its signature no longer holds.",
		"sign the new file if the receiver asks for signatures")
	PackageNamesOldCPL = Notes.add("package-names-old-cpl", warn, "",
		"An Output Profile List or a sidecar belongs to the CPL as it was before the edit, which had another Id.",
		"make it again for the new CPL if it still applies")
	PackageUnlisted = Notes.add("package-track-file-unlisted", info, "",
		"After an in-place edit no CPL uses a track file or an MXF sidecar. "+
			"It was taken out of the PKL and the ASSETMAP, and left in the folder.",
		"leave it out of the delivery")
	PackageLeftover = Notes.add("package-leftover", warn, "",
		"An in-place edit is complete, but a superseded file could not be removed.",
		"remove it by hand")
	PackageCarried = Notes.add("package-track-file-carried", info, "",
		"The source is itself a supplemental package, "+
			"so the Timed Events track files it holds were copied into the new one.",
		"")
	PackageSupplemental = Notes.add("package-supplemental", info, "",
		"The new package is supplemental: its CPL uses track files that it does not hold.",
		"deliver this package with those packages, or after them")
	SidecarNoTimeline = Notes.add("sidecar-timeline-unknown", warn, "",
		"A marker list was attached to a package that has sidecars but not their CPL, "+
			"so the composition could not give it a rate and a start timecode.",
		"name the CPL's package with %s, or give %s and %s", imf.OptionWith, imf.OptionStart, imf.OptionRate)
	EventsOutside = Notes.add("package-events-outside", warn, "",
		"Events lie outside the part of the track file that the composition plays. They are stored but never play.",
		"check %s and %s, and for a marker list %s", imf.OptionRate, imf.OptionEntryPoint, imf.OptionStart)
	EventsOverhang = Notes.add("package-events-overhang", warn, "",
		"Events begin before or end after the part of the track file that the composition plays. "+
			"They are stored whole and play in part.",
		"")
)
