package stage

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A merger moves the files of a Dir into a folder that exists. Each takes the
// place of the old one in a single rename, so a name is never without a file.
type merger struct {
	*Dir
	root  Root
	undos []func()
}

func (d *Dir) merge(env imf.Env) error {
	root, err := os.OpenRoot(d.path)
	if err != nil {
		return source.Explain(d.path, err)
	}
	defer root.Close()
	m := &merger{Dir: d, root: Root{root}}
	if err := m.moveAll(); err != nil {
		for _, undo := range slices.Backward(m.undos) {
			undo()
		}
		return err
	}
	os.RemoveAll(d.temp)
	SyncFolder(root.Open, ".")
	m.removeRetired(env)
	return nil
}

func (m *merger) label(name string) string { return filepath.Join(m.path, name) }

func (m *merger) moveAll() error {
	if err := m.backUp(); err != nil {
		return err
	}
	for i, name := range m.names {
		if err := m.moveIn(name, ".old-"+strconv.Itoa(i)); err != nil {
			return err
		}
	}
	return nil
}

func (m *merger) backUp() error {
	if m.backup == "" {
		return nil
	}
	m.undos = append(m.undos, func() {
		m.root.RemoveAll(m.backup)
		m.removeEmptyParents(m.backup)
	})
	for _, name := range m.retired {
		kept := path.Join(m.backup, name)
		if err := m.root.MakeFolders(path.Dir(kept)); err != nil {
			return source.Explain(m.label(path.Dir(kept)), err)
		}
		if err := m.root.duplicate(name, kept); err != nil {
			return source.Explain(m.label(name), err)
		}
		SyncFolder(m.root.Open, path.Dir(kept))
	}
	SyncFolder(m.root.Open, path.Dir(m.backup))
	return nil
}

// moveIn puts one file in place. A file that it replaces is kept in the temporary
// folder under the name aside, so that the move can be undone.
func (m *merger) moveIn(name, aside string) error {
	temp := filepath.Base(m.temp)
	aside = path.Join(temp, aside)
	undo := func() { m.root.Remove(name) }
	if info, err := m.root.Lstat(name); err == nil {
		isFileOrLink := info.Mode().IsRegular() || info.Mode()&fs.ModeSymlink != 0
		if !isFileOrLink {
			at := imf.Place{File: m.label(name)}
			return at.Failf("a folder or a device is in the way of this file").Advise("move it or write elsewhere")
		}
		if err := m.root.duplicate(name, aside); err != nil {
			return source.Explain(m.label(name), err)
		}
		undo = func() { m.root.Rename(aside, name) }
	}
	m.undos = append(m.undos, undo) // first, as NFS may report failure for a rename that it made
	if err := m.root.Rename(path.Join(temp, name), name); err != nil {
		return source.Explain(m.label(name), err)
	}
	return nil
}

func (m *merger) removeRetired(env imf.Env) {
	for _, name := range m.retired {
		if m.isReplaced(name) {
			continue
		}
		if err := m.root.Remove(name); err != nil {
			env.Report(Leftover(m.label(name), err))
		}
		m.removeEmptyParents(name)
	}
}

// isReplaced reports whether an old name now leads to a new file, as it may in another
// spelling on a disk that ignores case.
func (m *merger) isReplaced(old string) bool {
	i := slices.IndexFunc(m.names, func(name string) bool { return strings.EqualFold(name, old) })
	if i < 0 {
		return false
	}
	entries, _ := os.ReadDir(m.path)
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == name })
	}
	areTwoFiles := old != m.names[i] && has(old) && has(m.names[i])
	return !areTwoFiles
}

func (m *merger) removeEmptyParents(name string) {
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if info, err := m.root.Lstat(dir); err == nil && info.IsDir() {
			m.root.Remove(dir)
		}
	}
}

// Leftover is the warning for a superseded file that could not be removed.
func Leftover(label string, err error) imf.Finding {
	return rule.PackageLeftover.At(imf.Place{File: label},
		"the package no longer lists this, but it could not be removed (%v)", err)
}
