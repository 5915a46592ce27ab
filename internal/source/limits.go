package source

// The bounds that several readers share. Each is far above real use;
// docs/limits.md lists them with those of single formats.
const (
	// MaxDepth bounds the nesting of XML, JSON, KLV groups and MXF references.
	// Real CPLs and DMS-1 frameworks stay under 20.
	MaxDepth = 200

	// MaxToken bounds one XML tag or text run, JSON string, or line of text.
	MaxToken = 16 << 20

	// MaxText bounds a text file that is read whole, such as a CPL or a marker
	// list. A CPL of 10,000 resources takes about 5 MiB.
	MaxText = 128 << 20
)
