package s3fs

import (
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/stage"
)

// maxCopy is the most that S3 copies in one request.
const maxCopy = 5 << 30

// A commit makes the uploads of a sink appear. S3 has no rename, so what they
// replace is first copied, and can then be put back.
type commit struct {
	*sink
	others []*upload
	last   []*upload // the one that must appear after the others, such as an ASSETMAP

	mu         sync.Mutex
	backups    []string // the keys of copies that stay
	undoCopies []string // the keys of copies that serve only to undo the commit
}

// Commit implements [imf.Sink].
func (s *sink) Commit(env imf.Env) error {
	// A guard or a reader may have taken a failed request for an absent file.
	if err := s.bucket.client.Err(); err != nil {
		return err
	}
	defer s.bucket.forget()
	split := max(len(s.uploads)-1, 0)
	c := &commit{sink: s, others: s.uploads[:split], last: s.uploads[split:]}
	err := c.apply()
	if err == nil {
		c.removeSuperseded(env)
		return nil
	}
	failure := imf.Explain(err)
	folder := s.bucket.url(s.dir)
	// All that the last file lists is there by now. If it appears after all, the
	// output is whole only if nothing was taken away.
	if slices.ContainsFunc(c.last, isUnknown) {
		kept := reworded{"the file may have been written or may still appear, so nothing was removed", ErrNotCleared}
		return failure.Place.Failf("%w, and %w", failure.Err, kept).
			Advise("look at what is left in %s: the output is complete if this file is new", folder)
	}
	if !c.undo() {
		return failure.Place.Failf("%w, and %w", failure.Err, ErrNotCleared).
			Advise("look at what is left in %s", folder)
	}
	return err
}

func (c *commit) apply() error {
	ctx := c.bucket.client.ctx
	if c.backup != "" {
		if err := inParallel(ctx, c.retired, c.backUp); err != nil {
			return err
		}
	}
	if err := inParallel(ctx, c.others, c.copyForUndo); err != nil {
		return err
	}
	if err := inParallel(ctx, c.others, (*upload).publish); err != nil {
		return err
	}
	return inParallel(ctx, c.last, (*upload).publish)
}

func (c *commit) backUp(name string) error {
	old, err := c.lookAt(path.Join(c.dir, name))
	if err != nil || old == nil {
		return err
	}
	return c.copyAside(old, path.Join(c.dir, c.backup, name), &c.backups)
}

func (c *commit) copyForUndo(u *upload) error {
	if u.old == nil {
		return nil
	}
	u.undoCopy = path.Join(c.dir, ".imf-tev-"+c.mark[:12]+".part", path.Base(u.key))
	return c.copyAside(u.old, u.undoCopy, &c.undoCopies)
}

// copyAside copies an object, and adds the new key to copies. It does that first,
// since a request that fails may still make the copy.
func (c *commit) copyAside(old *entry, to string, copies *[]string) error {
	if old.size > maxCopy {
		return c.place(old.key).
			Failf("the object is past the limit of %d bytes for one that is replaced", int64(maxCopy)).
			Advise("write to another prefix")
	}
	c.mu.Lock()
	*copies = append(*copies, to)
	c.mu.Unlock()
	return c.copyObject(old.key, to, old.ifMatch())
}

func (c *commit) copyObject(from, to string, ifMatch *string) error {
	// Stores differ on whether "+" is a space, and agree on these escapes.
	escaped := strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(from))
	_, err := c.bucket.client.transfers.CopyObject(c.uncancelled, &s3.CopyObjectInput{
		Bucket:            &c.bucket.name,
		Key:               &to,
		CopySource:        aws.String(c.bucket.name + "/" + escaped),
		CopySourceIfMatch: ifMatch,
	})
	if err != nil {
		return c.failed(from, err)
	}
	return nil
}

func (c *commit) remove(key string) error {
	in := &s3.DeleteObjectInput{Bucket: &c.bucket.name, Key: &key}
	if _, err := c.bucket.client.api.DeleteObject(c.uncancelled, in); err != nil {
		return c.bucket.explain(err)
	}
	return nil
}

// undo withdraws the files that have appeared, and reports whether the bucket is
// certainly as it was. If not, the copies of the old files stay.
func (c *commit) undo() bool {
	err := clearUp(c.others, c.withdraw)
	if err != nil || slices.ContainsFunc(c.others, isUnknown) {
		return false
	}
	return clearUp(slices.Concat(c.backups, c.undoCopies), c.remove) == nil
}

func isUnknown(u *upload) bool { return u.outcome == unknown }

func (c *commit) withdraw(u *upload) error {
	switch {
	case u.outcome != published:
		return nil
	case u.old != nil:
		return c.copyObject(u.undoCopy, u.key, nil)
	}
	return c.remove(u.key)
}

// removeSuperseded only warns of a failure, since the new files are in place by now.
func (c *commit) removeSuperseded(env imf.Env) {
	keys := c.undoCopies
	for _, name := range c.retired {
		key := path.Join(c.dir, name)
		if !c.writes(key) {
			keys = append(keys, key)
		}
	}
	var warnings []imf.Finding
	inParallel(c.uncancelled, keys, func(key string) error {
		if err := c.remove(key); err != nil {
			c.mu.Lock()
			defer c.mu.Unlock()
			warnings = append(warnings, stage.Leftover(c.bucket.url(key), imf.Explain(err).Err))
		}
		return nil
	})
	for _, w := range warnings {
		env.Report(w)
	}
}
