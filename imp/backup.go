package imp

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
)

// backupsName is the folder, in a package, of the backups of all its edits.
const backupsName = "imf-tev-backup"

// A backup is where the files that an edit supersedes are kept.
type backup struct {
	from *folder
	// At most one of these is set.
	inside  string // a folder within from, which the sink fills
	outside string // a folder on disk, which copyOut fills

	copied *stage.Dir // the files in outside; nil until copyOut has run
}

// planBackup chooses a new folder for the files of Result.Superseded, named by
// the time and the Id of an ASSETMAP.
func (c *change) planBackup(from *folder, id imf.ID) {
	c.backup.from = from
	name := c.env.Now().Format("20060102T150405Z") + "-" + shortID(id)
	switch {
	case c.out.NoBackup:
	case c.out.Backup != "":
		c.backup.outside = freeName(source.Disk{}, filepath.Join(c.out.Backup, name))
		c.result.Backup = c.backup.outside
	default:
		c.backup.inside = freeName(from.fsys, path.Join(backupsName, name))
		c.result.Backup = from.label(c.backup.inside)
	}
}

// freeName adds a number to a name that is taken, which happens when a reproducible
// edit is repeated.
func freeName(fsys fs.FS, want string) string {
	name := want
	for n := 2; ; n++ {
		if _, err := fs.Stat(fsys, name); err != nil {
			return name
		}
		name = want + "-" + strconv.Itoa(n)
	}
}

// copyOut fills a backup folder outside the package, which may be on another disk.
func (c *change) copyOut() error {
	b := &c.backup
	if b.outside == "" || c.out.DryRun {
		return nil
	}
	_, err := os.Stat(c.out.Backup)
	isNewFolder := errors.Is(err, fs.ErrNotExist)
	if b.copied, err = stage.NewDir(b.outside); err != nil {
		return err
	}
	for _, name := range c.result.Superseded {
		if err := c.copyOutFile(name); err != nil {
			return err
		}
	}
	if err := b.copied.Commit(c.env); err != nil {
		return err
	}
	// A backup folder that we made gets the package's access, for its other users.
	if top, err := b.from.fsys.Stat("."); err == nil && isNewFolder {
		stage.CopyFolderAccess(os.Open, c.out.Backup, top)
	}
	return nil
}

func (c *change) copyOutFile(name string) error {
	file, err := c.backup.from.open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	info, _ := c.backup.from.fsys.Stat(name)
	return c.backup.copied.WriteLike(filepath.FromSlash(name), info, c.copyOf(file.Source))
}

// withdraw deletes the backup of an edit that failed. It is kept if the package has
// changed all the same, since the user may then need it.
func (b *backup) withdraw(env imf.Env) {
	if b.copied == nil {
		return
	}
	if b.from.unchanged() == nil {
		os.RemoveAll(b.outside)
	}
	stage.Abort(b.copied, env)
}
