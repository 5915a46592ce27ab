package rule

import "github.com/imf-tev/imf-tev/imf"

// A package's folder, its Output Profile Lists, and the packages checked with it.
var (
	PackageFileName = Package.add("package-file-name", fail, "ST 429-9",
		"A file's name differs from its Path in the ASSETMAP only in case or in Unicode form. "+
			"Some file systems find it, and others do not.",
		"make the name and the Path the same, preferably in plain ASCII")
	PackageFileStray = Package.add("package-file-stray", warn, "",
		"The folder holds a CPL, a Packing List or an ASSETMAP that is not part of the package, "+
			"or the staging folder or another file of an unfinished edit.",
		"move it out of the folder, once no edit is running")
	PackageWithUnused = Package.add("package-with-unused", warn, "",
		"Another package was named to supply track files, CPLs or sidecars, and supplies none.",
		"name the right package with %s, or leave this one out", imf.OptionWith)
	OPLForm = Package.add("opl-form", fail, "ST 2067-100",
		"An Output Profile List does not have one Id and one CompositionPlaylistId, each a UUID URN.",
		"correct the element, or export the list again")
	OPLPlaylistAbsent = Package.add("opl-cpl-absent", warn, "ST 2067-100",
		"An Output Profile List is for a CPL that is neither in its package nor in one that was named.",
		"make the list again for the present CPL, or name the package of its CPL with %s", imf.OptionWith)
)

// What only the check of a delivery reports.
var (
	DeliveryTrackFileAbsent = Package.add("delivery-track-file-absent", fail, "",
		"In the check of a delivery, a CPL uses a track file that no package given lists.",
		"name the packages that hold them with %s", imf.OptionWith)
	DeliveryUnhashed = Package.add("delivery-file-unhashed", fail, "",
		"In the check of a delivery, a file has no hash that could be checked.",
		"list it in a Packing List, as one whole file with its SHA-1")
	DeliveryUnlisted = Package.add("delivery-file-unlisted", fail, "",
		"In the check of a delivery, the folder holds something that the ASSETMAP does not list.",
		"move what is not listed out of the folder")
)
