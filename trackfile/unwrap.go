package trackfile

import (
	"cmp"
	"context"
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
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
	defer stage.Abort(out, env)
	if err := out.RequireEmpty(opt.Force); err != nil {
		return nil, err
	}
	taken := takenNames(out.Existing)
	taken.Reserve(manifestName)
	names := fileNames(r, taken)
	if err := writeFiles(ctx, out, r, names, env); err != nil {
		return nil, err
	}
	if err := out.Commit(env); err != nil {
		return nil, err
	}
	return names, nil
}

// writeFiles writes the files that [fileNames] has named.
func writeFiles(ctx context.Context, out *stage.Output, r *Reader, names []string, env imf.Env) error {
	copier := newCopier(ctx, "unwrapping", Content{Document: r.Document(), Resources: r.Resources}, env)
	err := out.Write(names[0], func(w io.Writer) error { return copier.document(w, r.Document()) })
	if err != nil {
		return err
	}
	for i, res := range r.Resources {
		err := out.Write(names[i+1], func(w io.Writer) error { return copier.resource(w, res) })
		if err != nil {
			return err
		}
	}
	return out.Write(manifestName, func(w io.Writer) error { return writeManifest(w, r, names, env) })
}

// UnwrapTo is like [Unwrap] for any sink, which must be empty.
func UnwrapTo(ctx context.Context, r *Reader, out imf.Sink, env imf.Env) ([]string, error) {
	return Unwrap(ctx, r, "", UnwrapOptions{Sink: out}, env)
}

// takenNames gives the names in dir that an earlier Unwrap did not write.
func takenNames(dir imf.Folder) text.Names {
	ours := manifestPaths(dir)
	taken := text.Names{}
	entries, _ := dir.ReadDir(".")
	for _, e := range entries {
		if !ours[e.Name()] {
			taken.Reserve(e.Name())
		}
	}
	return taken
}

// manifestPaths gives the files that the manifest in dir lists, if it can be read.
func manifestPaths(dir imf.Folder) map[string]bool {
	f, err := source.OpenFS(dir, manifestName, manifestName)
	if err != nil {
		return nil
	}
	defer f.Close()
	doc, err := xmldoc.Parse(f.Source, imf.Env{})
	if err != nil {
		return nil
	}
	documents := children(doc.Root, manifestNamespace, "file")
	paths := map[string]bool{}
	for _, el := range append(documents, resourceElements(doc.Root)...) {
		paths[attr(el, "path")] = true
	}
	return paths
}

// fileNames names the document, each resource and the manifest, in that order.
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
