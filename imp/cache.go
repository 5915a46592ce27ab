package imp

import (
	"context"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A Cache saves parsing a package twice when it is both read and checked. Give the
// same one to [Options] and [CheckOptions], and read the CPL before the check. It
// holds the CPLs that were read and the headers of Timed Events track files, so the
// files must not change while it is in use. The zero Cache is empty and ready. It is
// not safe for concurrent use.
type Cache struct {
	// The keys are the names of the files in messages.
	playlists map[string]*checkedCPL
	memos     map[string]*source.Memo

	with []*Cache // of the further packages, whose files may have the same names
}

// maxMemos bounds the files whose headers a Cache holds. Most take about 20 KB.
const maxMemos = 1000

// A checkedCPL is a CPL with all that cpl.Check reports of it.
type checkedCPL struct {
	*parsedCPL
	faults []imf.Finding
}

// ofWith returns the Cache of the further package with an index, or nil if c is nil.
func (c *Cache) ofWith(index int) *Cache {
	if c == nil {
		return nil
	}
	for len(c.with) <= index {
		c.with = append(c.with, new(Cache))
	}
	return c.with[index]
}

// checkCPL parses and checks a CPL the first time that it is asked for. It returns nil
// for one that cannot be read, and the caller's own attempt then says why.
func (c *Cache) checkCPL(f *folder, name string) *checkedCPL {
	label := f.label(name)
	if checked := c.playlists[label]; checked != nil {
		return checked
	}
	var faults []imf.Finding
	keep := func(found imf.Finding) { faults = append(faults, found) }
	parsed, _ := f.checkAndParseCPL(context.Background(), name, imf.Env{OnFinding: keep})
	if parsed == nil {
		return nil
	}
	if c.playlists == nil {
		c.playlists = map[string]*checkedCPL{}
	}
	c.playlists[label] = &checkedCPL{parsed, faults}
	return c.playlists[label]
}

// attachMemo returns src with what has been parsed of the file before, or just src if c is
// nil. It is only for the files of Timed Events tracks. The header of a picture file can
// hold a label for each frame, and keeping all of those would take gigabytes.
func (c *Cache) attachMemo(src imf.Source) imf.Source {
	if c == nil {
		return src
	}
	if c.memos == nil {
		c.memos = map[string]*source.Memo{}
	}
	if c.memos[src.Name] == nil {
		if len(c.memos) == maxMemos {
			return src
		}
		c.memos[src.Name] = new(source.Memo)
	}
	return c.memos[src.Name].Attach(src)
}
