package imp

import (
	"bufio"
	"cmp"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// attachDocument writes a document and its resources, which it then refers to by
// their file names.
func (c *change) attachDocument(doc *simplescheme.Document, name, to string) error {
	a := Asset{ID: c.env.NewID(), Kind: KindSidecar, Type: simplescheme.Form(to).MIMEType()}
	base := strings.Trim(strings.TrimSuffix(name, path.Ext(name)), ".-")
	a.Path = c.names.Take(cmp.Or(base, "events") + "." + to)
	renamed := flatten.References{}
	for _, r := range doc.Resources {
		file, err := r.Open()
		if err != nil {
			return err
		}
		renamed[r.ID], err = c.attachBytes(imf.ID{}, baseName(r.ID), r.Size, file, imf.Place{File: r.ID})
		file.Close()
		if err != nil {
			return err
		}
	}
	a, err := c.writeAs(a, func(w io.Writer) error {
		return format.Write(c.ctx, w, withReferences(doc, renamed), to, format.Options{}, c.env)
	})
	c.attached = append(c.attached, a)
	return err
}

// attachBytes writes a sidecar as it is, and returns the name it got. A zero id
// stands for a new one.
func (c *change) attachBytes(id imf.ID, name string, size int64, r io.Reader, at imf.Place) (string, error) {
	if size == 0 {
		return "", at.Failf("the file is empty, and a Packing List cannot list an empty file").Advise("leave it out")
	}
	if id.IsZero() {
		id = c.env.NewID()
	}
	buffered := bufio.NewReaderSize(r, int(min(size, bufferSize)))
	head, _ := buffered.Peek(filetype.HeadSize) // a failure comes up again below
	a := Asset{ID: id, Kind: KindSidecar, Type: filetype.Detect(head, name)}
	a.Path = cmp.Or(strings.Trim(name, ".-"), "sidecar")
	if mxf.Detect(imf.NewSource(name, head)) {
		a.Type = typeMXF
	}
	if path.Ext(a.Path) == "" { // as from standard input
		a.Path += filetype.Named(a.Type).Extension()
	}
	a, err := c.write(a, func(w io.Writer) error { return stream(w, buffered, size, at, c.copyProgress(size)) })
	c.attached = append(c.attached, a)
	return a.Path, err
}

// withReferences returns doc with each reference to a resource renamed.
func withReferences(doc *simplescheme.Document, renamed flatten.References) *simplescheme.Document {
	if len(renamed) == 0 {
		return doc
	}
	out := *doc
	out.Resources = nil // each is now a sidecar of its own
	out.Objects = slices.Clone(doc.Objects)
	for i, o := range out.Objects {
		out.Objects[i].Fields = renamed.Rewrite(o.Fields)
	}
	out.Fields = renamed.Rewrite(doc.Fields)
	out.Events = func(yield func(simplescheme.Event, error) bool) {
		for e, err := range doc.All() {
			e.Fields = renamed.Rewrite(e.Fields)
			if !yield(e, err) {
				return
			}
		}
		out.Fields = renamed.Rewrite(doc.Fields) // complete only now
	}
	return &out
}

// attachWhole attaches a file unchanged, under its own Id if it has one.
func (c *change) attachWhole(src imf.Source) error {
	at := imf.Place{File: src.Name}
	src = source.WithContext(c.ctx, src)
	if holdsTLC(src) {
		c.env.Report(rule.SidecarTLCInMXF.At(at, "Photon aborts on a package with an MXF sidecar that holds DMS-TLC"))
	}
	id := ownID(src)
	if c.hasWritten(id) {
		return at.Failf("another of the files has this file's Id, %s", id).Advise("attach only one of them")
	}
	if it := c.p.inv.byID[id]; it != nil {
		if it.Kind != KindSidecar || !c.hasHashOf(it, src) {
			return at.Failf("the package has this file's Id, %s, for another asset or another use (%s)", id, it.Path).
				Advise("attach a file with a new Id")
		}
		if c.out.InPlace && it.Present {
			c.reattached = append(c.reattached, it.Asset)
			return nil
		}
		c.gone[id] = true // the old entry gives way to the new one
	}
	_, err := c.attachBytes(id, filepath.Base(src.Name), src.Size, src.Reader(), at)
	return err
}

func holdsTLC(src imf.Source) bool {
	if !mxf.Detect(src) {
		return false
	}
	tracks, _ := tlc.Read(src, tlc.MXF, tlc.Options{Package: "all"}, imf.Env{})
	return len(tracks) > 0
}
