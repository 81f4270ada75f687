"""Writes the workbooks that formats/xlsx/xlsx.test.ts reads. Run with Debian's python3-openpyxl and python3-xlsxwriter."""
from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

out = Path(__file__).parent / 'formats'
TIMES = [date(2024, 2, 29), datetime(2023, 12, 31, 23, 59, 58), time(7, 5), time(0, 0), date(1999, 1, 2)]

for name, is_1904, is_iso in [('times-1900', False, False), ('times-1904', True, False), ('times-iso', False, True)]:
    book = openpyxl.Workbook(iso_dates=is_iso)
    if is_1904:
        book.epoch = CALENDAR_MAC_1904
    book.active.append(['id', 'spent'])
    for i, value in enumerate(TIMES):
        book.active.append([value, timedelta(hours=12 * i + 6)])
    book.save(out / f'{name}.xlsx')

with xlsxwriter.Workbook(out / 'owners.xlsx') as book:
    chart_sheet, old, secret, sheet = book.add_chartsheet('Chart'), *map(book.add_worksheet, ['Old', 'Secret', 'Now'])
    for hidden, value in [(old, 7), (secret, 8)]:
        hidden.write_row(0, 0, ['id', 'price', 'share', 'tags'])
        hidden.write_row(1, 0, ['x', value, value, 'stale'])
    sheet.activate()
    old.hide()
    secret.hidden = 2  # Very hidden.
    chart = book.add_chart({'type': 'line'})
    chart.add_series({'values': '=Now!$B$5:$B$7'})
    chart_sheet.set_chart(chart)

    plain, bold = book.add_format(), book.add_format({'bold': True})
    sheet.merge_range('A1:D2', 'Sales of the year', plain)
    for letter, name in zip('ABCD', ['id', 'price', 'share', 'tags']):
        sheet.merge_range(f'{letter}3:{letter}4', name, plain)
    sheet.write_rich_string('A5', 'one ', bold, 'bold', ' & <more>')
    sheet.write_string('A6', 'two\r\nlines 😀 _x0041_')
    sheet.write_formula('A7', '="th"&"ree"', plain, 'three')
    sheet.write_column('B5', [1.234, 8418], book.add_format({'num_format': '[$€-407] #,##0.00;[Red]-#,##0.00'}))
    sheet.write_formula('B7', '=B5*2', plain, 2.468)
    sheet.write_column('C5', [0.125, 1, 0], book.add_format({'num_format': '0.0%'}))
    sheet.merge_range('D5:D6', 'oak;pine', plain)
    sheet.write('D7', 'pine')
