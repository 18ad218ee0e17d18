package study_test

import (
	"archive/zip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/study"
)

func evenMatrix(n int, contacts string) *fstest.MapFile {
	return &fstest.MapFile{Data: []byte(strings.Repeat(strings.Repeat(contacts+",", n-1)+contacts+"\n", n))}
}

func evenAges(header string, n int, people, last string) *fstest.MapFile {
	for age := range n - 1 {
		// mixing-patterns writes even its ages with 16 decimals.
		header += fmt.Sprintf("%.*f,%s\n", map[bool]int{true: 16}[n == 18], float64(age), people)
	}
	return &fstest.MapFile{Data: []byte(header + last + "," + people + "\n")}
}

// collections has made-up tables in the layouts of both collections.
func collections() fstest.MapFS {
	files := fstest.MapFS{
		"mixing/data/age_distributions/Oz_subnational_New_Wales_age_distribution_18.csv":                     evenAges("", 18, "900", "17.0"),
		"mixing/data/population_rescaled_age_distributions/Oz_subnational_New_Wales_age_distribution_18.csv": evenAges("", 18, "1000", "17.0"),
		"mixing/data/age_distributions/Nowhere_country_level_age_distribution_85.csv":                        evenAges("", 85, "1", "84"),
		"epydemix/data/Great_Isle/demographic/age_distribution.csv":                                          evenAges("group_name,value\n", 85, "100", "84+"),
		"epydemix/data/Great_Isle/contact_matrices/mistry_2021/contacts_matrix_home.csv":                     evenMatrix(85, "9"),
	}
	for i, setting := range []string{"home", "school", "work", "community"} {
		files["epydemix/data/Great_Isle/contact_matrices/prem_2021/contacts_matrix_"+setting+".csv"] = evenMatrix(16, fmt.Sprint(i+1))
		files["epydemix/data/Great_Isle/contact_matrices/prem_2017/contacts_matrix_"+setting+".csv"] = evenMatrix(16, "7")
		setting = strings.Replace(setting, "home", "household", 1)
		files["mixing/data/contact_matrices/Oz_subnational_New_Wales_F_"+setting+"_setting_18.csv"] = evenMatrix(18, "0.1")
	}
	return files
}

func saved(t *testing.T, files fstest.MapFS) (folder, zipped string) {
	folder, zipped = t.TempDir(), filepath.Join(t.TempDir(), "places.zip")
	file, err := os.Create(zipped)
	if err != nil {
		t.Fatal(err)
	}
	archive := zip.NewWriter(file)
	if err := errors.Join(os.CopyFS(folder, files), archive.AddFS(files), archive.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
	return folder, zipped
}

func TestPlacesComeFromAFolderOrAZIP(t *testing.T) {
	folder, zipped := saved(t, collections())
	for _, path := range []string{folder, zipped} {
		c, err := study.OpenCollection(t.Context(), path)
		if err != nil || !slices.Equal(c.Places, []string{"Great Isle", "Oz, New Wales"}) {
			t.Fatal(c, err)
		}
		// Each is the population, and the contacts of the youngest with the four youngest groups of the table.
		for name, want := range map[string][]float64{
			"Great Isle":    {8500, 4, 8, 12, 16},
			"Oz, New Wales": {18000, 0.4 * 4.11, 0.4 * 11.41, 0.4 * 8.07, 0.4 * 2.79},
		} {
			f := form(answers{"place": "collection"})
			if f.Collected, err = c.Read(t.Context(), name); err != nil {
				t.Fatal(err)
			}
			s := built(t, f)
			got := values(t, s, "population")[:1]
			for setting := range s.Groups.Settings {
				got = append(got, edit.ContactValues(s, setting)[0][0])
			}
			if near(t, name, got, want, 1e-3); s.Groups.Settings[1].Scale != "schools" || s.Name != "COVID-19 in "+name {
				t.Error(s.Name, s.Groups.Settings[1])
			}
		}
	}
	c, err := study.OpenCollection(t.Context(), filepath.Join(folder, "epydemix", "data", "Great_Isle"))
	if err != nil || !slices.Equal(c.Places, []string{"Great Isle"}) {
		t.Error("one place's folder gives", c, err)
	}
}

func TestWhatIsNoCollectionIsRefused(t *testing.T) {
	files := collections()
	files["epydemix/data/Great_Isle/demographic/age_distribution.csv"].Data = make([]byte, 5<<20)
	folder, zipped := saved(t, files)
	c, err := study.OpenCollection(t.Context(), zipped)
	if err == nil {
		_, err = c.Read(t.Context(), "Great Isle")
	}
	if err == nil || !strings.Contains(err.Error(), "age_distribution.csv: it is larger than 4 MB") {
		t.Error(err)
	}
	for path, want := range map[string]string{
		t.TempDir(): "no place with a population",
		filepath.Join(folder, "epydemix/data/Great_Isle/demographic/age_distribution.csv"): "not a ZIP file",
	} {
		if _, err := study.OpenCollection(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) {
			t.Error(path, err)
		}
	}
}
