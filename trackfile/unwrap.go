package trackfile

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

const manifestName = "manifest.xml"

// UnwrapOptions adjust [Unwrap].
type UnwrapOptions struct {
	// Force allows a folder that is not empty. Even then only manifest.xml and
	// the files it lists may be replaced, and none that belongs to a package.
	Force bool

	// Sink takes the files in place of a folder on disk. Force applies to it if
	// it is an [imf.FolderSink].
	Sink imf.Sink
}

// Unwrap writes the document, the resources and a bmx manifest that wraps them
// again into dir, all or nothing, and returns their file names in that order.
func Unwrap(ctx context.Context, r *Reader, dir string, opt UnwrapOptions, env imf.Env) ([]string, error) {
	out, err := stage.NewOutput(opt.Sink, dir, false)
	if err != nil {
		return nil, err
	}
	defer out.Abort()
	if err := out.RequireEmpty(opt.Force); err != nil {
		return nil, err
	}
	taken := takenNames(out.Existing)
	taken.Reserve(manifestName)
	names := fileNames(r, taken)
	copier := newCopier(ctx, "unwrapping", Content{Document: r.Document(), Resources: r.Resources}, env)
	for i, name := range names {
		err := out.Write(name, func(w io.Writer) error {
			switch i {
			case 0:
				return copier.document(w, r.Document())
			case len(names) - 1:
				return writeManifest(w, r, names, env)
			}
			return copier.resource(w, r.Resources[i-1])
		})
		if err != nil {
			return nil, err
		}
	}
	if err := out.Commit(env); err != nil {
		return nil, err
	}
	return names, nil
}

// UnwrapTo is like [Unwrap] for an output that is anywhere, and empty.
func UnwrapTo(ctx context.Context, r *Reader, out imf.Sink, env imf.Env) ([]string, error) {
	return Unwrap(ctx, r, "", UnwrapOptions{Sink: out}, env)
}

// takenNames gives the names in dir that an earlier Unwrap did not write.
func takenNames(dir imf.Folder) text.Names {
	ours := map[string]bool{}
	if f, err := source.OpenFS(dir, manifestName, manifestName); err == nil {
		defer f.Close()
		if doc, err := xmldoc.Parse(f.Source, imf.Env{}); err == nil {
			for _, el := range append(children(doc.Root, manifestNamespace, "file"), manifestReader{Document: doc}.resourceElements()...) {
				ours[attr(el, "path")] = true
			}
		}
	}
	taken := text.Names{}
	entries, _ := dir.ReadDir(".")
	for _, e := range entries {
		if !ours[e.Name()] {
			taken.Reserve(e.Name())
		}
	}
	return taken
}

func fileNames(r *Reader, taken text.Names) []string {
	ext := filetype.Named(r.Descriptor.MIMEType).Extension()
	switch {
	case filetype.IsXML(r.Descriptor.MIMEType):
		ext = ".xml"
	case filetype.IsJSON(r.Descriptor.MIMEType):
		ext = ".json"
	}
	names := []string{taken.Take("events" + cmp.Or(ext, ".txt"))}
	for _, res := range r.Resources {
		name := cmp.Or(res.ID, "resource")
		if t := filetype.Named(res.MIMEType); filetype.OfFile(name).MIME != t.MIME {
			name += t.Extension()
		}
		names = append(names, taken.Take(name))
	}
	return append(names, manifestName)
}

func writeManifest(w io.Writer, r *Reader, names []string, env imf.Env) error {
	out, replaced := bufio.NewWriter(w), 0
	escape := func(s string) []byte {
		if xmlscan.CheckText(s) != nil {
			replaced++
		}
		return xmlscan.AppendAttr(nil, s)
	}
	// tag writes a line with the attributes that have a value, or that bmx requires.
	tag := func(start, end string, attrs ...string) {
		out.WriteString(start)
		for i := 0; i < len(attrs); i += 2 {
			if attrs[i+1] != "" || attrs[i] == "mime_type" || attrs[i] == "character_encoding" {
				fmt.Fprintf(out, ` %s="%s"`, attrs[i], escape(attrs[i+1]))
			}
		}
		out.WriteString(end + "\n")
	}
	d := r.Descriptor
	tag("<?xml", "?>", "version", "1.0", "encoding", "UTF-8")
	tag("<manifest", ">", "xmlns", manifestNamespace)
	tag("  <file", ">", "path", names[0], "mime_type", d.MIMEType, "character_encoding", d.Encoding, "start", r.start(env))
	out.WriteString("    <event_schemes>\n")
	for _, uri := range d.Schemes {
		fmt.Fprintf(out, "      <uri>%s</uri>\n", escape(uri))
	}
	out.WriteString("    </event_schemes>\n  </file>\n")
	if len(r.Resources) > 0 {
		out.WriteString("  <ancillary_resources>\n")
		for i, res := range r.Resources {
			tag("    <resource", "/>", "path", names[i+1], "id", res.ID, "mime_type", res.MIMEType)
		}
		out.WriteString("  </ancillary_resources>\n")
	}
	var duration string
	if d.Duration > 0 {
		duration = strconv.FormatInt(d.Duration, 10)
	}
	tag("  <?"+timingTarget, "?>", "edit_rate", d.EditRate.String(), "duration", duration)
	out.WriteString("</manifest>\n")
	if replaced > 0 {
		env.Report(rule.TrackManifestText.At(imf.Place{File: manifestName}, "values with characters that XML cannot hold, now U+FFFD: %d", replaced))
	}
	return out.Flush()
}

// start gives the Offset as a manifest has it, in whole edit units. A fraction is
// rounded away from zero, so that the shift is not lost.
func (r *Reader) start(env imf.Env) string {
	if r.Offset == nil {
		return ""
	}
	units := new(big.Rat).Quo(r.Offset, r.Descriptor.EditRate.Seconds(1))
	whole := new(big.Int).Quo(units.Num(), units.Denom())
	if !units.IsInt() {
		whole.Add(whole, big.NewInt(int64(units.Sign())))
		env.Report(rule.ManifestStartRounded.At(imf.Place{File: manifestName},
			"the shift of %s edit units is written as %s", units.RatString(), whole))
	}
	return whole.String()
}
