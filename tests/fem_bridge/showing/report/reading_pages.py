"""What a reader sees in the browser."""

from selenium.webdriver.common.by import By


def find(page, selector):
    return page.find_element(By.CSS_SELECTOR, selector)


def texts(page, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText.trim())"
    return page.execute_script(script, selector)


def rows(page, table):
    """The cells' text, row by row, of each table that the selector `table` finds."""
    script = """return [...document.querySelectorAll(arguments[0] + " > tbody > tr")]
        .map(row => [...row.cells].map(cell => cell.innerText.trim()))"""
    return page.execute_script(script, table)


def facts(page, within):
    return dict(rows(page, f"{within} table.facts"))


def is_rounded_down(shown, value):
    if value is None:
        return shown == "–"
    return value > 99 if shown == "> 99" else 0 <= value - float(shown) < 0.01
