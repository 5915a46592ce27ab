// Package filetype names the MIME types of files, the same on every machine.
package filetype

import (
	"bytes"
	"mime"
	"path"
	"slices"
	"strings"
)

// HeadSize is how much of a file [Detect] looks at.
const HeadSize = 512

// The types of text that we write.
const (
	XML       = "text/xml"
	JSON      = "application/json"
	JSONLines = "application/x-ndjson"
	YAML      = "application/yaml"
	Text      = "text/plain"
)

// A Type is a kind of file that we know. The zero Type is any other.
type Type struct {
	MIME       string
	extensions string   // the usual one first
	signatures []string // every such file begins with one of them
	marks      []string // such a file may begin with one of them; "?" is any byte
	IsText     bool
}

// table is our own because the mime package asks the operating system, and so
// answers differently from machine to machine, and net/http would add megabytes
// to every program. The first row that matches is taken.
var table = []Type{
	{MIME: "image/png", extensions: ".png", signatures: []string{"\x89PNG\r\n\x1a\n"}},
	{MIME: "image/jpeg", extensions: ".jpg .jpeg", signatures: []string{"\xff\xd8\xff"}},
	{MIME: "image/gif", extensions: ".gif", signatures: []string{"GIF87a", "GIF89a"}},
	{MIME: "image/tiff", extensions: ".tif .tiff", signatures: []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}},
	{MIME: "image/jp2", extensions: ".jp2", signatures: []string{"\x00\x00\x00\x0cjP  \r\n"}},
	{MIME: "image/j2c", extensions: ".j2c .j2k", signatures: []string{"\xff\x4f\xff\x51"}},
	{MIME: "image/dpx", extensions: ".dpx", signatures: []string{"SDPX\x00", "XPDS"}},
	{MIME: "image/x-exr", extensions: ".exr", signatures: []string{"\x76\x2f\x31\x01"}},
	{MIME: "image/webp", extensions: ".webp", marks: []string{"RIFF????WEBP"}},
	{MIME: "image/bmp", extensions: ".bmp", marks: []string{"BM????\x00\x00\x00\x00"}},
	{MIME: "audio/wave", extensions: ".wav", marks: []string{"RIFF????WAVE", "RF64????WAVE", "BW64????WAVE"}},
	{MIME: "audio/mpeg", extensions: ".mp3", marks: []string{"ID3?\x00", "\xff\xfb"}},
	{MIME: "image/avif", extensions: ".avif", marks: []string{"\x00???ftypavif"}},
	{MIME: "image/heic", extensions: ".heic", marks: []string{"\x00???ftyphei"}},
	{MIME: "video/quicktime", extensions: ".mov", marks: []string{"\x00???ftypqt"}},
	{MIME: "audio/mp4", extensions: ".m4a", marks: []string{"\x00???ftypM4A"}},
	{MIME: "video/mp4", extensions: ".mp4", marks: []string{"\x00???ftyp"}},
	{MIME: "font/otf", extensions: ".otf", marks: []string{"OTTO\x00"}},
	{MIME: "font/ttf", extensions: ".ttf", marks: []string{"\x00\x01\x00\x00\x00"}},
	{MIME: "font/woff", extensions: ".woff", marks: []string{"wOFF"}},
	{MIME: "font/woff2", extensions: ".woff2", marks: []string{"wOF2"}},
	{MIME: "application/zip", extensions: ".zip", marks: []string{"PK\x03\x04"}},
	{MIME: "application/gzip", extensions: ".gz", marks: []string{"\x1f\x8b\x08"}},
	{MIME: "application/pdf", extensions: ".pdf", marks: []string{"%PDF-"}},
	{MIME: "image/svg+xml", extensions: ".svg", IsText: true},
	{MIME: XML, extensions: ".xml", IsText: true},
	{MIME: JSON, extensions: ".json", IsText: true},
	{MIME: JSONLines, extensions: ".jsonl .ndjson", IsText: true},
	{MIME: YAML, extensions: ".yaml .yml", IsText: true},
	{MIME: "text/csv", extensions: ".csv", IsText: true},
	{MIME: "text/tab-separated-values", extensions: ".tsv", IsText: true},
	{MIME: "text/vtt", extensions: ".vtt", IsText: true},
	{MIME: "text/html", extensions: ".html .htm", IsText: true},
}

// find returns the first row that matches, or the zero row.
func find(match func(Type) bool) Type {
	if i := slices.IndexFunc(table, match); i >= 0 {
		return table[i]
	}
	return Type{}
}

// Named returns the Type with a MIME type, whatever its case and parameters.
func Named(mimeType string) Type {
	mimeType = base(mimeType)
	return find(func(t Type) bool { return t.MIME == mimeType })
}

// OfFile returns the Type that a file name suggests.
func OfFile(name string) Type {
	ext := strings.ToLower(path.Ext(name))
	return find(func(t Type) bool { return slices.Contains(strings.Fields(t.extensions), ext) })
}

// begins reports whether head begins with one of some signatures or marks.
func begins(head []byte, patterns ...string) bool {
	return slices.ContainsFunc(patterns, func(p string) bool {
		n := 0
		for n < min(len(p), len(head)) && (p[n] == head[n] || p[n] == '?') {
			n++
		}
		return n == len(p)
	})
}

// HasSignature reports whether the first bytes of a file show if it is of type t.
func (t Type) HasSignature() bool { return t.signatures != nil }

// Excludes reports whether a file that begins with head cannot be of type t.
func (t Type) Excludes(head []byte) bool { return t.HasSignature() && !begins(head, t.signatures...) }

// Extension returns the usual extension, if any.
func (t Type) Extension() string {
	ext, _, _ := strings.Cut(t.extensions, " ")
	return ext
}

// Detect returns the MIME type of a file from its first bytes. The name only tells one
// kind of text from another.
func Detect(head []byte, name string) string {
	marked := find(func(t Type) bool { return begins(head, t.signatures...) || begins(head, t.marks...) })
	if marked.MIME != "" {
		return marked.MIME
	}
	isUTF16 := begins(head, "\xff\xfe", "\xfe\xff")
	start := bytes.ToLower(bytes.TrimLeft(head, "\ufeff \t\r\n"))
	named := OfFile(name)
	switch {
	case !isUTF16 && bytes.ContainsFunc(head, IsBinary):
		return "application/octet-stream"
	case named.IsText:
		return named.MIME
	case bytes.HasPrefix(start, []byte("<?xml")):
		return XML
	case begins(start, "<!doctype html", "<html"):
		return "text/html"
	}
	return Text
}

// IsBinary reports whether r is a control character that text files lack.
func IsBinary(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a\x1b", r) }

// base gives a MIME type in lower case without its parameters.
func base(mimeType string) string {
	base, _, _ := strings.Cut(mimeType, ";")
	return strings.ToLower(strings.TrimSpace(base))
}

// Valid reports whether s is type/subtype, perhaps with parameters (RFC 2045).
func Valid(s string) bool {
	base, _, err := mime.ParseMediaType(s)
	return err == nil && strings.Contains(base, "/")
}

// IsImage reports whether a MIME type says that a file is a picture.
func IsImage(mimeType string) bool { return strings.HasPrefix(base(mimeType), "image/") }

// IsXML reports whether a MIME type says that a file is XML.
func IsXML(mimeType string) bool {
	b := base(mimeType)
	return b == XML || b == "application/xml" || strings.HasSuffix(b, "+xml")
}

// IsJSON reports whether a MIME type says that a file is JSON.
func IsJSON(mimeType string) bool {
	b := base(mimeType)
	return b == JSON || strings.HasSuffix(b, "+json")
}
