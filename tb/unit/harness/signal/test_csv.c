#include "tb/unit/harness/signal/scratch.h"

#include "cmodel/dsp/random.h"

TEST(every_form_gives_the_same_signal) {
    static const char *const FORMS[] = {
        "time,ecg\n0,0.0015\n0.004,-0.002\n0.008,3e-3\n",
        "\xEF\xBB\xBFTime (ms);ECG [mV]\r\n0;1,5\r\n4;-2\r\n\r\n;\r\n8;3,0",
        "sep=;\nLead II, at rest\n\nZeit in ms;ECG in \xB5V;\n0;1500;\n4;-2000;\n8;3000;\n",
        "2024\ntime_us\tecg_mV\n0\t1.5\n4000\t\u22122\n# a note\n8000\t+3\n",
        "'Elapsed time','ECG'\n'hh:mm:ss.mmm','mV'\n'0:59.996',1.5\n'1:00.000',-2\n'1:00.004',3\n",
        "Model,X1\nPoints,3\nx-axis,ECG\nsecond,Volt\n-4E-3,1.5E-3\n0,-2E-3\n4E-3,3E-3\n",
        ",timestamp,ecg/mV\n0,2024-01-31 23:59:59.996,1.5\n1,2024-02-01 00:00:00,-2\n2,2024-02-01 00:00:00.004,3\n",
        "\"time\",\"ECG\n(mV)\"\n\"0\",\"1,5\"\n\"0,004\",\"-2\"\n\"0,008\",\"3\"\n",
        "# time (s)  ecg (mV)\n  0,000   1,5\n  0,004  -2\n  0,008   3\n",
        ";;\n;ecg (mV);time\n;1,5;0\n;-2;0,004\n;3;0,008\n",
        "; Samplerate: 250 Hz\necg (mV)\n1.5\n-2\n3\n",
        "Sampling rate: 250 Hz\necg (mV)\n1,5\n-2\n3,00\n",
        "Time (s),ecg (mV)\ns,-\n0,1.5\n0.004,-2\n0.008,3\n",
        "Taken by,nobody\nTIME_MS,ecg,v\n0,0.0015,0\n4,-0.002,0\n8,0.003,0\n",
        "t , ecg (mV)\n0 , 1.5\n0.004 , -2\n0.008 , 3\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++) {
        const loaded got = load(save("a.csv", FORMS[i]), CHANNELS("ecg"));
        if (!got.frames || got.info.rate_hz != 250 || got.info.frames != 3 || !got.info.physical)
            fail_msg("%s\ngave %g Hz: %s", FORMS[i], got.info.rate_hz, got.error.message);
        for (size_t n = 0; got.frames && n < 3; n++)
            assert_near(got.frames[n], ((double[]){1.5e-3, -2e-3, 3e-3})[n], 1e-15);
    }
}

TEST(what_is_ambiguous_or_damaged_names_the_cause) {
    static const char *const CASES[][2] = {
        {"ecg\n1.5\n2.5\n", "no time column"},
        {"0,0.5\n1,0.7\n2,0.1\n", "does not look like seconds"},
        {"1,5\n2,5\n", "a.csv:1: '1,5' is ambiguous"},
        {"time\tv\n0\t1,234\n1\t2,500\n", "decimals or thousands"},
        {"time;v\n0,5;1.234\n1,0;7\n", "a.csv:2: '1.234' is ambiguous"},
        {"time;v\n0;1.234,5\n1;7\n", "thousands separators"},
        {"time,v\n0,0,1,5\n0,1,2,5\n", "decimal commas need semicolons"},
        {"time,v\n0,1\n1,\n2,3\n", "a.csv:3: column 'v' is empty"},
        {"time,v\n0,1\n1,NaN\n", "a.csv:3: 'NaN' in column 'v'"},
        {"time,v\n0,1\n1,2\nTotal,3\n", "a.csv:4: 'Total'"},
        {"time,v\nO,1\n1,2\n2,3\n", "a.csv:2: 'O,1' is neither"},
        {"# Sample rate: 1 Hz\nv\n1\n#N/A\n3\n", "a.csv:4: '#N/A'"},
        {"time,v\n0,1\n1,1\n2,1\n4,1\n5,1\n", "a.csv:5: the time steps by 2 s"},
        {"time,v\n0,1\n2,1\n1,1\n", "a.csv:4: the time goes back"},
        {"time,v\n0,1\n3,1\n6,1\n9,1\n12,1\n15,1\n18,1\n23,1\n28,1\n33,1\n38,1\n43,1\n48,1\n", "strayed"},
        {"time (ticks),v\n0,1\n1,1\n", "not one of time"},
        {"time,v (MV)\n0,1\n1,1\n", "M is mega"},
        {"time,v\n0,1\n", "no two times differ"},
        {"time,v\n", "empty"},
        {"time\n0\n1\n", "no column of samples"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        assert_refused(save("a.csv", CASES[i][0]), PLAIN, CASES[i][1]);
    assert_refused(save("a.csv", "time,v\n0,1\n1,1\n"), (lks_read_options){.file_rate_hz = 2}, "given as 2 Hz");
    assert_refused(save("a.csv", "time,v,v\n0,1,2\n1,1,2\n"), CHANNELS("v"), "2 channels are called 'v'");
}

TEST(channels_are_chosen_by_name_heading_or_number) {
    save("a.csv", "sample #,time,v(a),I (pA),note\n0,0,1,2,start\n1,0.5,3,4\n");
    const loaded got = load_well("a.csv", CHANNELS("I (pA),v(a),2"));
    assert_memory_equal(got.frames, ((double[]){2e-12, 1, 2e-12}), 3 * sizeof(double));
    assert_int_equal(load_well("a.csv", PLAIN).info.channels, 2);
    assert_int_equal(load_well(save("a.txt", "0 1\n0.5 2\n"), PLAIN).info.channels, 1);
    assert_int_equal(load_well("a.txt", (lks_read_options){.file_rate_hz = 9}).info.channels, 2);
}

static const char *either(dsp_random *random, const char *one, const char *other) {
    return dsp_random_bits(random) % 2 ? one : other;
}

TEST(random_tables_read_back_in_any_dialect) {
    dsp_random random = dsp_random_create(1, "csv");
    for (int trial = 0; trial < 100; trial++) {
        const char *gap = either(&random, either(&random, ",", ";"), either(&random, "\t", "|"));
        const char *end = either(&random, "\n", either(&random, "\r\n", "\r")), *quote = either(&random, "", "\"");
        const char *mark = either(&random, ".", *gap != ',' || *quote ? "," : ".");
        const double rate_hz = (double)(100 + dsp_random_bits(&random) % 300);
        GString *text = pool_string();
        g_string_printf(text, "%s%stime%sa (mV)%s", either(&random, "", "Take 2"), end, gap, end);
        double values[500];
        for (int n = 0; n < 500; n++) {
            values[n] = round(dsp_random_gaussian(&random) * 1e5) / 100;
            char *time = pool_format("%.3f", n / rate_hz), *value = pool_format("%.2f", values[n]);
            g_string_append_printf(text, "%s%s%s%s%s%s%s%s%s", quote, g_strdelimit(time, ".", *mark), quote, gap,
                                   quote, g_strdelimit(value, ".", *mark), quote, end, n % 97 ? "" : end);
        }
        gsize size = 0;
        const char *bytes =
            pool_text(g_convert(text->str, -1, either(&random, "UTF-8", "UTF-16"), "UTF-8", NULL, &size, NULL));
        const loaded got = load_well(save_bytes("a.csv", bytes, size), PLAIN);
        assert_int_equal(got.info.frames, 500);
        assert_near(got.info.rate_hz, rate_hz, 0);
        for (int n = 0; n < 500; n++)
            assert_near(got.frames[n], values[n] * 1e-3, 1e-12);
        pool_release(0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same_signal),
        cmocka_unit_test(what_is_ambiguous_or_damaged_names_the_cause),
        cmocka_unit_test(channels_are_chosen_by_name_heading_or_number),
        cmocka_unit_test(random_tables_read_back_in_any_dialect),
    };
    return cmocka_run_group_tests(tests, scratch_start, scratch_end);
}
