package dev.headway.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headway.cli.Cli;
import org.junit.jupiter.api.Test;

/** Both views in Chromium, against a running {@code demo}. */
class DemoPageTest {
    @Test
    void aDemosDriverCalibratesAndIsSeenDriving() throws Exception {
        try (Browser browser = new Browser();
                Cli demo = Cli.start("demo", "--drivers", 1, "--port", 0)) {
            String url = demo.awaitOutput("Dashboard: (\\S+)\\R").group(1);
            demo.awaitOutput("driver-01 is driving");

            browser.open(url);
            browser.awaitText(".tile", "Driving");
            assertThat(browser.text(".tile")).contains("rig-01", "driver-01", "simulated");

            browser.focus(".tile");
            browser.press("Enter");
            browser.awaitText("#models", "Active, in use");
            browser.awaitTrue(DashboardPageTest.TRACE_PIXELS + " > 1000");
            assertThat(browser.scriptErrors()).isEmpty();
            demo.stop().succeeded();
        }
    }
}
