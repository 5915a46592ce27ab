package imp

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// A bucketSink is a FolderSink with no disk and no inode numbers.
type bucketSink struct {
	files, staged fstest.MapFS
	retired       []string
	backup        string
}

func bucketOf(t *testing.T, dir string) *bucketSink {
	b := &bucketSink{files: fstest.MapFS{}, staged: fstest.MapFS{}}
	for name, s := range snapshot(t, dir) {
		if s != "/" {
			b.files[name] = &fstest.MapFile{Data: []byte(s)}
		}
	}
	return b
}

func (b *bucketSink) Existing() imf.Folder                 { return imf.Folder{FS: b.files, Name: "s3://bucket"} }
func (b *bucketSink) Retire(names []string, backup string) { b.retired, b.backup = names, backup }
func (b *bucketSink) Abort()                               { clear(b.staged) }

func (b *bucketSink) Write(name string, content func(io.Writer) error) error {
	var buf bytes.Buffer
	err := content(&buf)
	b.staged[name] = &fstest.MapFile{Data: buf.Bytes()}
	return err
}

func (b *bucketSink) Commit(imf.Env) error {
	for _, name := range b.retired {
		b.files[path.Join(b.backup, name)] = b.files[name]
		delete(b.files, name)
	}
	maps.Copy(b.files, b.staged)
	return nil
}

func addTo(t *testing.T, out Output) (*Result, error) {
	env, _ := newEnv()
	return mustOpen(t, samplePackage, Options{}).Add(t.Context(), eventsAt("25 1"), AddOptions{}, out, env)
}

func TestForceNeverUnlistsEssence(t *testing.T) {
	withFile := func(id, name, content string) string {
		dir := copySample(t)
		addAsset(t, dir, listed{id: id, path: name, mimeType: typeMXF}, content)
		return dir
	}
	const picture = "urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851"
	absent := withFile(otherID, "sound.mxf", "essence")
	testkit.NoError(t, os.Remove(filepath.Join(absent, "sound.mxf")))
	brokenMap, brokenPKL := withChapters(t), withChapters(t)
	rewrite(t, brokenMap, assetMapName, "</AssetMap>", "")
	rewrite(t, brokenPKL, "PKL_*", "</PackingList>", "")
	for dir, says := range map[string]string{
		withFile(picture, "video/picture.mxf", "essence"):                            imf.OptionInPlace.String(),
		withFile(otherID, "unused", readText(testkit.Repo("samples", "camera.mxf"))): "(unused)",
		absent:    "(sound.mxf)",
		brokenMap: "may be a master",
		brokenPKL: "may be a master",
	} {
		before := snapshot(t, dir)
		for _, out := range []Output{
			{Dir: dir}, {Dir: dir, Force: true}, {Dir: dir, Force: true,
				DryRun: true}, {Sink: bucketOf(t, dir), Force: true},
		} {
			_, err := addTo(t, out)
			refused(t, err, says)
		}
		requireSame(t, dir, before)
	}
}

func TestForceBacksUpAnEarlierSupplement(t *testing.T) {
	dir := withChapters(t)
	old := snapshot(t, dir)
	env, found := newEnv()
	source := mustOpen(t, samplePackage, Options{})
	r := testkit.Must(source.Add(t.Context(), eventsAt("25 1"), AddOptions{}, Output{Dir: dir, Force: true}, env))
	requireSame(t, r.Backup, old)
	if !slices.Equal(slices.Sorted(slices.Values(r.Superseded)), slices.Sorted(maps.Keys(old))) {
		t.Errorf("superseded %v", r.Superseded)
	}
	if len(testkit.Must(os.ReadDir(dir))) != len(r.Written)+1 || len(requireValid(t, dir)) != 3 ||
		found.Has(rule.OutputShared) {
		t.Errorf("the folder holds %v, after %v", testkit.Must(os.ReadDir(dir)), *found)
	}
}

func TestRepeatedReproducibleEditKeepsItsNames(t *testing.T) {
	out := newDir(t)
	out.Force = true
	backups := map[string]bool{}
	for range 3 {
		env, _ := testkit.Env("the same")
		p := mustOpen(t, samplePackage, Options{})
		r := testkit.Must(p.Sidecar(t.Context(), []Attachment{{Source: eventsAt("25 1")}}, SidecarOptions{}, out, env))
		backups[r.Backup] = true
		requireValid(t, out.Dir)
		if r.Written[0].Path != "events.xml" {
			t.Errorf("wrote %v", r.Written)
		}
	}
	if len(backups) != 3 {
		t.Errorf("the backups are %v", backups)
	}
}

func TestForceWithoutBackupKeepsTrackFiles(t *testing.T) {
	dir := withChapters(t)
	trackFile := oneFile(t, dir, "*.mxf")
	r := testkit.Must(addTo(t, Output{Dir: dir, Force: true, NoBackup: true}))
	readText(trackFile)
	if r.Backup != "" || len(snapshot(t, dir)) != len(r.Written)+1 {
		t.Errorf("got %+v and %v", r, testkit.Must(os.ReadDir(dir)))
	}
}

func TestFolderSinkIsGuarded(t *testing.T) {
	earlier := withChapters(t)
	bucket := bucketOf(t, earlier)
	if _, err := addTo(t, Output{Sink: bucket}); !errors.Is(err, fs.ErrExist) {
		t.Errorf("without Force: %v", err)
	}

	inBucket := testkit.Must(OpenFS(bucket.files, ".", Options{}, imf.Env{}))
	defer inBucket.Close()
	_, err := inBucket.Remove(t.Context(), "events", Output{Sink: bucket, Force: true}, imf.Env{})
	refused(t, err, "s3://bucket", "holds the source")

	testkit.Must(addTo(t, Output{Sink: bucket, Force: true, DryRun: true}))
	if len(bucket.staged) > 0 || bucket.retired != nil {
		t.Fatalf("the sink was used: %+v", bucket)
	}
	r := testkit.Must(addTo(t, Output{Sink: bucket, Force: true}))
	dir := t.TempDir()
	testkit.NoError(t, os.CopyFS(dir, bucket.files))
	requireValid(t, dir)
	requireSame(t, filepath.Join(dir, bucket.backup), snapshot(t, earlier))
	if r.Backup != "s3://bucket/"+bucket.backup {
		t.Errorf("the backup is %s", r.Backup)
	}
}

func TestBackupOutsideThePackage(t *testing.T) {
	for _, isInPlace := range []bool{true, false} {
		dir, backups := withChapters(t), filepath.Join(t.TempDir(), "kept", "here")
		before := snapshot(t, dir)
		source, out := dir, Output{InPlace: true, Backup: backups}
		if !isInPlace {
			source, out = copySample(t), Output{Dir: dir, Force: true, Backup: backups}
		}
		stop := errors.New("stop")
		env := imf.Env{BeforeCommit: func() error { return stop }}
		_, err := mustOpen(t, source, Options{}).Add(t.Context(), eventsAt("25 1"), AddOptions{}, out, env)
		if err != stop {
			t.Fatalf("got %v", err)
		}
		requireSame(t, dir, before)
		requireSame(t, filepath.Dir(filepath.Dir(backups)), nil)

		r, _ := mustAdd(t, source, eventsAt("25 1"), AddOptions{}, out)
		maps.DeleteFunc(before, func(name, _ string) bool { return isInPlace && path.Ext(name) == ".mxf" })
		requireSame(t, r.Backup, before)
		if filepath.Dir(r.Backup) != backups || len(snapshot(t, dir)) != len(requireValid(t, dir))+1 {
			t.Errorf("the backup is %s, and the package holds %v", r.Backup, testkit.Must(os.ReadDir(dir)))
		}
	}
}

func TestInPlaceWithoutBackup(t *testing.T) {
	dir := copySample(t)
	r, _ := mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, Output{InPlace: true, NoBackup: true})
	if r.Backup != "" || len(snapshot(t, dir)) != len(requireValid(t, dir))+1 {
		t.Errorf("got %+v and %v", r, testkit.Must(os.ReadDir(dir)))
	}
}
