package study

// A disease is the figures of a pathogen, with where they come from.
type disease struct {
	id, name string
	// r0 lies within low and high, which are the central 95% of what is thought possible.
	r0, low, high float64
	// These are days.
	latent, infectious, wardStay, criticalStay float64
	// admitted is of infections, and critical of those admitted. Deaths are given either by dead, of
	// infections, or by the other two, of patients.
	admitted, critical, dead, dieOnWard, dieCritical byAge
	source                                           string
}

// A byAge gives per cent, each from its age on.
type byAge struct {
	from    []int
	percent []float64
}

// at returns a share.
func (b byAge) at(age int) (share float64) {
	for i, from := range b.from {
		if from <= age {
			share = b.percent[i] / 100
		}
	}
	return share
}

// every gives figures for bands of one width.
func every(years int, percent ...float64) byAge {
	b := byAge{percent: percent}
	for i := range percent {
		b.from = append(b.from, i*years)
	}
	return b
}

// infectiousDays is the mean of the infectious times with and without symptoms, each weighted by the
// infections that it causes. One infectious state then has the same generation time as two.
func infectiousDays(symptomatic, without, with float64) float64 {
	const weaker = 0.58 // how infectious those without symptoms are
	quiet, ill := (1-symptomatic)*weaker*without, symptomatic*with
	return (quiet*without + ill*with) / (quiet + ill)
}

const (
	daedalus = "The figures are those of the Jameel Institute's DAEDALUS (Haw et al., Nature Computational Science 2, 2022), " +
		"as read in that tool and not checked against the paper. "
	biggerstaff = "Biggerstaff et al. (BMC Infectious Diseases 14, 2014) have an R0 of "
	fluCare     = "That 20% of patients need intensive care, for 9 days, is from Victoria in 2009 " +
		"(Lum et al., Medical Journal of Australia 191, 2009). "
	assumedCare = "That 20% of patients need intensive care, for as long as a ward, is illustrative. "
	ownRange    = "The range of R0 is illustrative."
)

const ownDisease = "own"

var diseases = []disease{
	{
		id: "covid", name: "COVID-19", r0: 3, low: 2.3, high: 3.9, latent: 4.6, infectious: 2.1, wardStay: 9, criticalStay: 13,
		admitted:    every(5, 0.1, 0.1, 0.2, 0.2, 0.3, 0.5, 0.7, 0.9, 1.3, 1.8, 2.5, 3.6, 5, 7.1, 10, 14, 23.3),
		critical:    every(5, 18.1, 18.1, 18.1, 13.7, 12.2, 12.3, 13.6, 16.1, 19.7, 24.2, 28.9, 32.7, 33.7, 30.9, 24.4, 16, 5.7),
		dieOnWard:   every(5, 1.3, 1.4, 1.6, 1.6, 1.8, 2, 2.3, 2.6, 3, 3.6, 4.2, 5, 5.6, 6, 12.3, 18.4, 34.1),
		dieCritical: every(5, 22.7, 25.2, 28.1, 41.3, 51.8, 57.3, 57.6, 54.3, 49.4, 44.7, 41.7, 41.1, 44.3, 53.9, 57, 64.3, 99.3),
		source: "The figures are those before the variants in Imperial College's squire, with severity from Salje et al. " +
			"(Science 369, 2020) and Imperial's Report 34, as read in that tool and not checked against the papers. " +
			"The stay in intensive care lies between its 14.8 days for survivors and 11.1 for others. " + ownRange,
	},
	{
		id: "omicron", name: "COVID-19 Omicron", r0: 5.94, low: 4.5, high: 7.8,
		latent: 4, infectious: infectiousDays(0.595, 2.1, 4), wardStay: 5.5, criticalStay: 5.5,
		admitted: every(10, 0.0033, 0.059, 0.83, 1.97, 1.57, 2.11, 3.06, 6.14, 11.2), critical: every(1, 20),
		dead:   every(10, 0.0033, 0.01, 0.025, 0.048, 0.06, 0.15, 0.5, 1.58, 4.76),
		source: daedalus + assumedCare + ownRange,
	},
	{
		id: "flu-1918", name: "Influenza 1918", r0: 2.5, low: 1.8, high: 3.4, latent: 1.1, infectious: 2.5, wardStay: 5, criticalStay: 9,
		admitted: every(5, 12.24, 2.16, 2.56, 5.28, 9.12, 15.68, 13.2, 11.84, 8.8, 6.4, 8.8, 6.24, 16.48, 22.16, 26.48),
		critical: every(1, 20),
		dead:     every(5, 1.53, 0.27, 0.32, 0.66, 1.14, 1.96, 1.65, 1.48, 1.1, 0.8, 1.1, 0.78, 2.06, 2.77, 3.31),
		source: daedalus + "It assumes eight admissions for each death. " + fluCare +
			biggerstaff + "1.80 (quartiles 1.47 to 2.27). " + ownRange,
	},
	{
		id: "flu-2009", name: "Influenza 2009", r0: 1.58, low: 1.3, high: 1.9, latent: 1.1, infectious: 2.5, wardStay: 5, criticalStay: 9,
		admitted: byAge{[]int{0, 5, 25, 50, 65}, []float64{0.47, 0.18, 0.38, 0.71, 1.03}}, critical: every(1, 20),
		dead:   byAge{[]int{0, 5, 15, 25, 45, 65}, []float64{0.018, 0.0074, 0.008, 0.02, 0.043, 0.66}},
		source: daedalus + fluCare + biggerstaff + "1.46 (quartiles 1.30 to 1.70). " + ownRange,
	},
	{
		id: "sars", name: "SARS 2003", r0: 1.75, low: 1.2, high: 3,
		latent: 4.6, infectious: infectiousDays(0.867, 2.1, 4), wardStay: 22, criticalStay: 22,
		admitted: every(20, 5.8, 8.2, 30.3, 86.7, 60.2), critical: every(1, 20), dead: every(20, 1.47, 2.08, 7.72, 22.1, 15.4),
		source: daedalus + assumedCare + "Lipsitch et al. (Science 300, 2003) have an R0 of about 3. " + ownRange,
	},
	{
		id: ownDisease, name: "Another disease", r0: 2, low: 1.5, high: 2.7, latent: 3, infectious: 4, wardStay: 7, criticalStay: 10,
		admitted: byAge{usualBands, []float64{0.5, 1, 4, 15}}, critical: every(1, 20),
		dead:   byAge{usualBands, []float64{0.01, 0.05, 0.5, 4}},
		source: "The disease's figures were typed in. Those left as they were offered are illustrative.",
	},
}
