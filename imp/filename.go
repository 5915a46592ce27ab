package imp

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/imf-tev/imf-tev/internal/assetmap"
)

// A dirListing is the content of a folder.
type dirListing struct {
	entries []fs.DirEntry
	exact   map[string]bool
	folded  map[string]string // a name, by its assetmap.Fold
}

// listDir lists each folder once. One that cannot be listed is empty.
func (inv *inventory) listDir(dir string) *dirListing {
	if inv.dirs[dir] != nil {
		return inv.dirs[dir]
	}
	l := &dirListing{exact: map[string]bool{}, folded: map[string]string{}}
	l.entries, _ = fs.ReadDir(inv.fsys, dir)
	for _, e := range l.entries {
		l.exact[e.Name()] = true
		l.folded[assetmap.Fold(e.Name())] = e.Name()
	}
	inv.dirs[dir] = l
	return l
}

// spelling returns a path as the folder spells it, or "" if it has nothing like it.
func (inv *inventory) spelling(name string) string {
	found := "."
	for part := range strings.SplitSeq(name, "/") {
		l := inv.listDir(found)
		if !l.exact[part] {
			part = l.folded[assetmap.Fold(part)]
		}
		if part == "" {
			return ""
		}
		found = path.Join(found, part)
	}
	return found
}

// findMisnamed looks for each missing file under another case or Unicode form that is no
// other asset's path. Such a file is not read, since a receiver would not find it either.
func (inv *inventory) findMisnamed(byPath map[string]*inventoryItem) {
	for _, it := range inv.items {
		if !errors.Is(it.fileErr, fs.ErrNotExist) {
			continue
		}
		actual := cmp.Or(inv.spelling(it.Path), inv.spelling(assetmap.Unescaped(it.Path)))
		if actual != "" && byPath[actual] == nil {
			it.misnamed = actual
			it.fileErr = inv.place(it.Path).Failf("%s", describeMisnaming(it.Path, actual))
		}
	}
}

func describeMisnaming(listed, actual string) string {
	if assetmap.Fold(listed) != assetmap.Fold(actual) {
		listed = assetmap.Unescaped(listed)
	}
	if norm.NFC.String(listed) == norm.NFC.String(actual) {
		return fmt.Sprintf("the file's name differs in Unicode form: it is %+q, and the ASSETMAP has %+q",
			actual, listed)
	}
	return fmt.Sprintf("the file's name differs in case: it is %q, and the ASSETMAP has %q", actual, listed)
}

// hasExtension reports whether a name ends in ext, in any case.
func hasExtension(name, ext string) bool { return strings.EqualFold(path.Ext(name), ext) }
