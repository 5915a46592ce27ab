package rule

const (
	mxfClause  = "ST 377-1"
	mxfRecopy  = "copy or export the file again"
	mxfRewrite = "export the file again from the tool that made it"
)

// The structure of an MXF file. A fault is an error if it loses content or
// leaves it in doubt, and a warning if a reader can do without what is wrong.
var (
	MXFHeader = MXF.add("mxf-header-missing", fail, mxfClause,
		"The file has no header partition pack in its first 64 KiB.",
		"check that it is the right file")
	MXFRunIn = MXF.add("mxf-run-in", warn, mxfClause,
		"Other bytes come before the header partition, which only specialized operational patterns allow.",
		"remove them, since many readers stop there")
	MXFTruncated = MXF.add("mxf-truncated", fail, mxfClause,
		"The file ends inside a packet, or before its footer partition.",
		"copy or export the file again")
	MXFPacket = MXF.add("mxf-packet-invalid", fail, "ST 336 4",
		"Where a KLV packet should start there is no key, or no valid length.",
		mxfRecopy)
	MXFKey = MXF.add("mxf-key-invalid", warn, "ST 336 4.1",
		"A key is not a SMPTE Universal Label, or is one that may not be a key.",
		"expect other readers to skip the packet")
	MXFPartitionPack = MXF.add("mxf-partition-invalid", fail, mxfClause,
		"A partition pack is too short for its fields.",
		mxfRecopy)
	MXFPartitionOrder = MXF.add("mxf-partition-order", fail, mxfClause,
		"There is a second header partition, or a partition after the footer.",
		"check whether two files were joined")
	MXFPartitionOffset = MXF.add("mxf-partition-offset", warn, mxfClause,
		"A partition pack gives a wrong offset for itself, the previous partition or the footer.",
		mxfRewrite)
	MXFByteCount = MXF.add("mxf-byte-count", warn, mxfClause,
		"A partition's HeaderByteCount or IndexByteCount is not the size of its header metadata or index.",
		mxfRewrite)
	MXFRIP = MXF.add("mxf-rip-wrong", warn, mxfClause,
		"The random index pack is damaged or does not list the partitions, or other bytes follow the footer.",
		mxfRewrite)
	MXFIndex = MXF.add("mxf-index-invalid", fail, mxfClause,
		"An index table segment cannot be decoded.",
		mxfRewrite)
)

// Header metadata.
var (
	MXFPreface = MXF.add("mxf-preface-missing", fail, mxfClause,
		"The header metadata has no Preface.",
		mxfRewrite)
	MXFPrimer = MXF.add("mxf-primer-invalid", fail, mxfClause,
		"The primer pack is missing or damaged.",
		mxfRewrite)
	MXFTagAmbiguous = MXF.add("mxf-tag-ambiguous", warn, mxfClause,
		"The primer gives one local tag to two properties. The first is used.",
		mxfRewrite)
	MXFTagUnlisted = MXF.add("mxf-tag-unlisted", warn, mxfClause,
		"A set uses a local tag that the primer lacks. A static tag is still understood.",
		"expect some readers to refuse the file")
	MXFSet = MXF.add("mxf-set-invalid", fail, "ST 336 6.3",
		"The items of a metadata set do not add up to its length.",
		mxfRecopy)
	MXFPropertyRepeated = MXF.add("mxf-property-repeated", warn, mxfClause,
		"A set has the same property twice. The first is used.",
		mxfRewrite)
	MXFPropertyMissing = MXF.add("mxf-property-missing", warn, mxfClause,
		"A set lacks a property that its class requires.",
		mxfRewrite)
	MXFValue = MXF.add("mxf-value-invalid", warn, mxfClause,
		"The size of a value does not fit its type. It is kept as bytes.",
		mxfRewrite)
	MXFInstanceRepeated = MXF.add("mxf-instance-repeated", fail, mxfClause,
		"Two sets have the same instance id. References lead to the first.",
		mxfRewrite)
	MXFReferenceDangling = MXF.add("mxf-reference-dangling", fail, mxfClause,
		"A strong reference leads to no set, or is too damaged to follow.",
		mxfRewrite)
	MXFReferenceShared = MXF.add("mxf-reference-shared", warn, mxfClause,
		"Two strong references lead to the same set. Each is given its own copy.",
		mxfRewrite)
	MXFReferenceCycle = MXF.add("mxf-reference-cycle", fail, mxfClause,
		"Strong references form a loop, or lead to the same sets too many times.",
		mxfRewrite)
)

// RegXMLFlattened is reported by the reader of RegXML.
var RegXMLFlattened = Notes.add("regxml-value-flattened", info, "",
	"A RegXML property that is not in the dictionary holds an array or a record. Its values are kept as one text.",
	"use the MXF file if the structure matters")
