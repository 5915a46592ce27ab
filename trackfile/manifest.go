package trackfile

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

const (
	manifestNamespace = "http://bbc.co.uk/bmx/timed-events/202403"

	// bmx takes the edit rate and the duration from its command line, and its schema
	// allows no element of ours. So we write them in a processing instruction called
	// timingTarget. An element in timingNamespace, which earlier releases wrote, is
	// read too.
	timingTarget    = "imf-tev-timing"
	timingNamespace = "urn:imf-tev:manifest:1"
)

// timingInstruction matches comments too, so that one inside them is passed over.
var timingInstruction = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)<!--.*?-->|<\?` + timingTarget + `\s(.*?)\?>`)
})

// listExtensions are those of sheets and marker lists. Whoever is sent such a
// file does not expect it to draw other files into a delivery.
var listExtensions = strings.Fields(`.csv .tsv .tab .txt .xls .xlsx .xlsm .ods .edl .ale .srt .vtt
	.otio .fcpxml .ffmetadata .ffmeta .log .json .jsonl .tlx`)

// A Manifest is the Content that a bmx manifest describes. It holds the
// document open until it is closed.
type Manifest struct {
	Content
	file io.Closer
}

// Close closes the document.
func (m *Manifest) Close() error { return m.file.Close() }

// IsManifest reports whether src is a bmx Timed Events manifest.
func IsManifest(src imf.Source) bool {
	_, head, _ := text.Sniff(src)
	root, _ := xmlscan.Root(head)
	return root == xmlscan.Name{Space: manifestNamespace, Local: "manifest"}
}

// ReadManifest reads a bmx Timed Events manifest, whose relative paths start
// from dir. Its paths may lead anywhere; each file outside dir draws a warning.
// A src that is named like a sheet or a marker list is refused.
func ReadManifest(src imf.Source, dir string, env imf.Env) (*Manifest, error) {
	return ReadManifestFS(src, imf.Folder{FS: source.Disk{}, Dir: dir}, env)
}

// ReadManifestFS is like [ReadManifest] for paths that start from a folder in
// any file system. They may lead anywhere in dir.FS.
func ReadManifestFS(src imf.Source, dir imf.Folder, env imf.Env) (*Manifest, error) {
	doc, err := xmldoc.Parse(src, env)
	if err != nil {
		return nil, err
	}
	if !IsManifest(src) {
		return nil, doc.Place(doc.Root).Failf("this is not a Timed Events manifest").
			Advise("its root must be <manifest> in the namespace %s", manifestNamespace)
	}
	ext := strings.ToLower(filepath.Ext(src.Name))
	if slices.Contains(listExtensions, ext) {
		at := imf.Place{File: src.Name}
		return nil, at.Failf("this %s file is a bmx manifest, which would bring in the files that it names", ext).
			Advise("if you trust it, rename it to end in .xml")
	}
	r := manifestReader{doc, dir, env}
	files := children(doc.Root, manifestNamespace, "file")
	if len(files) != 1 {
		return nil, doc.Place(doc.Root).Failf("the manifest has %d <file> elements", len(files)).
			Advise("give exactly one, for the document")
	}
	m := new(Manifest)
	m.Descriptor, err = r.descriptor(files[0])
	if err != nil {
		return nil, err
	}
	m.Resources, err = r.resources()
	if err != nil {
		return nil, err
	}
	name, label, err := r.path(files[0])
	if err != nil {
		return nil, err
	}
	f, err := source.OpenFS(dir.FS, name, label)
	if err != nil {
		return nil, r.badPath(files[0], err)
	}
	m.Document = f.Source
	m.file = f
	return m, nil
}

type manifestReader struct {
	*xmldoc.Document
	dir imf.Folder
	env imf.Env
}

// children follows a path of names down from el.
func children(el *etree.Element, namespace string, path ...string) []*etree.Element {
	if len(path) == 0 {
		return []*etree.Element{el}
	}
	var found []*etree.Element
	for _, child := range el.ChildElements() {
		if child.Tag == path[0] && child.NamespaceURI() == namespace {
			found = append(found, children(child, namespace, path[1:]...)...)
		}
	}
	return found
}

// attr gives an attribute that has no namespace; etree's own look-up takes any.
func attr(el *etree.Element, name string) string {
	for _, a := range el.Attr {
		if a.Space == "" && a.Key == name {
			return a.Value
		}
	}
	return ""
}

func (r manifestReader) descriptor(file *etree.Element) (d Descriptor, err error) {
	start := attr(file, "start")
	isZero := strings.Trim(start, "0:;. ") == "" // as a count or a timecode
	if !isZero {
		return d, r.Place(file).Failf("start=%.40q would shift the events, which an IMF track file cannot do", start).
			Advise("add the offset to the events' times if it is meant, and remove the attribute")
	}
	d.MIMEType = strings.TrimSpace(attr(file, "mime_type"))
	// A draft of the manifest called it mime_encoding.
	d.Encoding = strings.TrimSpace(cmp.Or(attr(file, "character_encoding"), attr(file, "mime_encoding")))
	for _, el := range children(file, manifestNamespace, "event_schemes", "uri") {
		uri := strings.TrimSpace(el.Text())
		if !text.IsURI(uri) {
			return d, r.Place(el).Failf("the scheme %.100q is not a URI", uri).
				Advise("give one URI, without spaces, in each <uri>")
		}
		d.Schemes = append(d.Schemes, uri)
	}
	err = r.readTiming(&d)
	return d, err
}

// readTiming sets the edit rate and the duration of d, if the manifest has them.
func (r manifestReader) readTiming(d *Descriptor) error {
	timings, err := r.timings()
	if err != nil {
		return err
	}
	for _, el := range timings {
		if err := d.EditRate.UnmarshalText([]byte(attr(el, "edit_rate"))); err != nil {
			return r.Place(el).Failf("%w", err)
		}
		duration := strings.TrimSpace(attr(el, "duration"))
		if duration == "" {
			continue
		}
		d.Duration, err = strconv.ParseInt(duration, 10, 64)
		if err != nil || d.Duration <= 0 {
			return r.Place(el).Failf("the duration %.40q is not a positive number of edit units", duration).
				Advise("correct or remove it")
		}
	}
	return nil
}

// timings returns the timing elements, and each timing instruction as one.
func (r manifestReader) timings() ([]*etree.Element, error) {
	found := children(r.Root, timingNamespace, "timing")
	for _, match := range timingInstruction().FindAllSubmatch(r.Text, -1) {
		if match[1] == nil { // a comment
			continue
		}
		doc, err := xmldoc.Parse(imf.NewSource("", fmt.Appendf(nil, "<timing %s/>", match[1])), imf.Env{})
		if err != nil {
			return nil, r.Place(nil).Failf("the %s instruction is malformed", timingTarget).
				Advise(`write it like <?%s edit_rate="25/1" duration="2160000"?>`, timingTarget)
		}
		found = append(found, doc.Root)
	}
	return found, nil
}

func resourceElements(manifest *etree.Element) []*etree.Element {
	return children(manifest, manifestNamespace, "ancillary_resources", "resource")
}

func (r manifestReader) resources() ([]imf.Resource, error) {
	elements := resourceElements(r.Root)
	if len(elements) > MaxResources {
		return nil, tooManyResources(r.Place(nil).File)
	}
	var resources []imf.Resource
	var refused refusal
	seen := map[string]bool{}
	for _, el := range elements {
		name, label, err := r.path(el)
		if err != nil {
			return nil, err
		}
		res, err := resourceIn(r.dir.FS, name, label, attr(el, "id"))
		if err != nil {
			return nil, r.badPath(el, err)
		}
		res.MIMEType = cmp.Or(strings.TrimSpace(attr(el, "mime_type")), res.MIMEType)
		checkResource(res, seen, r.Place(el), refused.report)
		resources = append(resources, res)
	}
	return resources, refused.err
}

// path returns the file that el names: its name in r.dir.FS, and in messages.
func (r manifestReader) path(el *etree.Element) (name, label string, err error) {
	written := attr(el, "path")
	if written == "" {
		return "", "", r.Place(el).Failf("<%s> has no path attribute", el.Tag).Advise("name its file")
	}
	name, label = r.resolve(written)
	if strings.Contains(written, `\`) { // written on Windows, unless a file has that very name
		if _, err := fs.Stat(r.dir.FS, name); err != nil {
			name, label = r.resolve(strings.ReplaceAll(written, `\`, "/"))
		}
	}
	if r.isOutside(name) {
		r.env.Report(rule.ManifestOutside.At(r.Place(el), "%.200q is a file outside the manifest's folder", written))
	}
	return name, label, nil
}

// isOutside reports whether a file lies outside the manifest's folder. On disk it
// follows links.
func (r manifestReader) isOutside(name string) bool {
	dir := cmp.Or(r.dir.Dir, ".")
	if _, onDisk := r.dir.FS.(source.Disk); onDisk {
		info, err := os.Lstat(name)
		if err != nil {
			return false // the caller will fail to open it
		}
		if info.Mode().IsRegular() && filepath.Dir(name) == filepath.Clean(dir) {
			return false
		}
		dir = source.Resolve(dir)
		name = source.Resolve(name)
	}
	within, err := filepath.Rel(dir, name)
	return err != nil || !filepath.IsLocal(within)
}

func (r manifestReader) resolve(path string) (name, label string) {
	if filepath.IsAbs(path) {
		return path, path
	}
	return filepath.ToSlash(filepath.Join(r.dir.Dir, path)), r.dir.Label(path)
}

func (r manifestReader) badPath(el *etree.Element, err error) error {
	return r.Place(el).Failf("%w", err).Advise("correct the path, which starts from the manifest's folder")
}
