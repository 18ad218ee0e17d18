//go:build unix

package store

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"cordon/store/atomicfile"
)

// TestMain lets the test program stand in for another Cordon, which saves runs and prints each ID once
// the save has returned.
func TestMain(m *testing.M) {
	if path := os.Getenv("CORDON_TEST_SAVE_TO"); path != "" {
		if err := saveAsChild(path, os.Getenv("CORDON_TEST_HARDSHIP")); err != nil {
			fmt.Println(err)
		}
		return
	}
	os.Exit(m.Run())
}

const savesByChild = 25

func saveAsChild(path, hardship string) error {
	var err error
	switch hardship {
	case "full disk":
		// Writes beyond the limit fail just as they do on a full disk.
		err = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 150_000, Max: 150_000})
	case "read-only":
		if nobody := 65534; os.Getuid() == 0 {
			err = syscall.Setuid(nobody)
		}
	}
	if err != nil {
		return err
	}
	if filepath.Ext(path) == ".txt" {
		return replaceAsChild(path)
	}
	s, err := Open(path)
	for i := 0; i < savesByChild && err == nil; i++ {
		var id int64
		if id, err = s.Save(sample()); err == nil {
			fmt.Println(id)
		}
	}
	return err
}

const fileSize = 1 << 20

func replaceAsChild(path string) (err error) {
	for i := 0; i < savesByChild && err == nil; i++ {
		if err = atomicfile.Write(path, []byte(strings.Repeat(string(rune('a'+i)), fileSize))); err == nil {
			fmt.Println(i)
		}
	}
	return err
}

type child struct {
	*exec.Cmd
	lines *bufio.Scanner
}

func startChild(t *testing.T, path, hardship string) child {
	c := child{Cmd: exec.Command(os.Args[0])}
	c.Env = append(os.Environ(), "CORDON_TEST_SAVE_TO="+path, "CORDON_TEST_HARDSHIP="+hardship, "GORACE=atexit_sleep_ms=0")
	out, err := c.StdoutPipe()
	if err = errors.Join(err, c.Start()); err != nil {
		t.Fatal(err)
	}
	c.lines = bufio.NewScanner(out)
	return c
}

// read returns the next confirmed saves, up to so many, and whatever else was printed.
func (c child) read(most int) (ids []int64, complaint string) {
	for len(ids) < most && c.lines.Scan() {
		if id, err := strconv.ParseInt(c.lines.Text(), 10, 64); err == nil {
			ids = append(ids, id)
		} else {
			complaint += c.lines.Text()
		}
	}
	return ids, complaint
}

func (c child) finish() (ids []int64, complaint string) {
	ids, complaint = c.read(savesByChild + 1)
	// A child that was killed has an exit status of no interest.
	_ = c.Wait()
	return ids, complaint
}

// killed lets a child confirm some saves, kills it at a random moment and returns all that it confirmed.
func killed(t *testing.T, path string, random *rand.Rand) []int64 {
	c := startChild(t, path, "")
	ids, _ := c.read(random.IntN(3))
	time.Sleep(time.Duration(random.IntN(15_000)) * time.Microsecond)
	_ = c.Process.Kill()
	late, _ := c.finish()
	return append(ids, late...)
}

func expectSound(t *testing.T, path string, confirmed []int64) {
	t.Helper()
	s := open(t, path)
	if s.Notice() != "" {
		t.Fatal(s.Notice())
	}
	for _, e := range must[[]Entry](t)(s.List(Query{})) {
		confirmed = append(confirmed, e.ID)
	}
	for _, id := range confirmed {
		must[Run](t)(s.Load(id))
	}
	save(t, s, "afterwards")
}

func TestAConfirmedSaveSurvivesAKill(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5 {
		path := filepath.Join(t.TempDir(), "runs.db")
		var confirmed []int64
		for range 5 {
			confirmed = append(confirmed, killed(t, path, random)...)
		}
		expectSound(t, path, confirmed)
	}
}

func TestTwoProcessesShareANewDatabase(t *testing.T) {
	for range 3 {
		path := filepath.Join(t.TempDir(), "new", "runs.db")
		seen := map[int64]bool{}
		for _, c := range []child{startChild(t, path, ""), startChild(t, path, "")} {
			ids, complaint := c.finish()
			for _, id := range ids {
				seen[id] = true
			}
			if complaint != "" {
				t.Error(complaint)
			}
		}
		if listed := names(t, open(t, path), Query{}); len(seen) != 2*savesByChild || len(listed) != len(seen) {
			t.Errorf("%d saves were confirmed, and %d are listed", len(seen), len(listed))
		}
	}
}

func TestAFullDiskCostsNoEarlierRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.db")
	ids, complaint := startChild(t, path, "full disk").finish()
	if len(ids) == 0 || !strings.Contains(complaint, "free some space") {
		t.Errorf("after %d saves: %q", len(ids), complaint)
	}
	expectSound(t, path, ids)
}

// lock makes a file's folder read-only, and lets anyone reach it.
func lock(t *testing.T, path string) {
	folder := filepath.Dir(path)
	if err := errors.Join(os.Chmod(filepath.Dir(folder), 0o755), os.Chmod(path, 0o666), os.Chmod(folder, 0o555)); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.Chmod(folder, 0o755) })
}

func TestAReadOnlyFolderRefusesSavesAndKeepsItsRuns(t *testing.T) {
	path := filled(t, "SELECT 1")
	lock(t, path)
	if ids, complaint := startChild(t, path, "read-only").finish(); len(ids) > 0 || !strings.Contains(complaint, "check that you may write") {
		t.Errorf("after %d saves: %q", len(ids), complaint)
	}
	expectNames(t, open(t, path), Query{}, "c", "b", "a")
}

func TestAFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	path, random := filepath.Join(t.TempDir(), "file.txt"), rand.New(rand.NewPCG(3, 4))
	if err := atomicfile.Write(path, []byte(strings.Repeat("a", fileSize))); err != nil {
		t.Fatal(err)
	}
	expectWhole := func(after string) {
		if text := string(must[[]byte](t)(os.ReadFile(path))); len(text) != fileSize || strings.Trim(text, text[:1]) != "" {
			t.Fatalf("after %s the file has %d mixed bytes", after, len(text))
		}
	}
	for range 15 {
		killed(t, path, random)
		expectWhole("a kill")
	}
	for _, hardship := range []string{"full disk", "read-only"} {
		if hardship == "read-only" {
			lock(t, path)
		}
		if ids, complaint := startChild(t, path, hardship).finish(); len(ids) > 0 || !strings.Contains(complaint, "cannot save") {
			t.Errorf("%s: after %d saves: %q", hardship, len(ids), complaint)
		}
		expectWhole(hardship)
	}
}
