package mxf

import (
	"cmp"
	"io"

	"github.com/imf-tev/imf-tev/imf"
)

// dumpRegXML writes the header metadata, or as much of it as comes before the
// damage.
func dumpRegXML(w io.Writer, src imf.Source, isMXF bool, env imf.Env) error {
	m, err := readMetadataAndWalk(src, isMXF, env)
	if m == nil && isDamage(err) {
		m = salvageMetadata(src)
	}
	if m == nil || len(m.Roots) == 0 {
		return err
	}
	return cmp.Or(WriteRegXML(w, singleRoot(m)), err)
}

// singleRoot returns the set that a RegXML document starts with. Several trees
// without a Preface are put into a set of a private class.
func singleRoot(m *Metadata) *Set {
	switch {
	case m.Preface != nil:
		return m.Preface
	case len(m.Roots) == 1:
		return m.Roots[0]
	}
	holder := NewSetOf(ClassByKey(privateKey(0, 0)))
	return holder.PutProperty(PropertyByKey(privateKey(0, 1)), Refs(m.Roots...))
}

// readMetadataAndWalk reads the metadata and then walks the rest of an MXF file. If
// that is damaged, it returns both the metadata and the error.
func readMetadataAndWalk(src imf.Source, isMXF bool, env imf.Env) (*Metadata, error) {
	if !isMXF {
		return ReadMetadata(src, env)
	}
	r, err := NewReader(src, env)
	if err != nil {
		return nil, err
	}
	_, err = r.Partitions()
	return r.Metadata, err
}

// salvageMetadata returns the first sets of a file, up to its first fault.
func salvageMetadata(src imf.Source) *Metadata {
	start, _ := findHeader(src)
	d := newDecoder(src)
	for p, err := range packets(src, start, src.Size) {
		pastMetadata := len(d.sets) > 0 && endsMetadata(p.Key)
		if err != nil || pastMetadata {
			break
		}
		if err := d.add(p); err != nil {
			break
		}
	}
	m, _ := d.finish()
	return m
}
