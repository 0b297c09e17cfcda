import {
  BookOpen,
  Briefcase,
  Calculator,
  ChartLine,
  ChartSpline,
  FileText,
  History,
  LayoutDashboard,
  ListChecks,
  ShieldAlert,
  type LucideIcon,
} from 'lucide-react';
import type { ComponentType } from 'react';
import { AuditScreen } from '../audit/screen.tsx';
import { BacktestsScreen } from '../backtests/screen.tsx';
import type { ScreenId, ScreenProps } from '../components/desk.ts';
import { MarketDataScreen } from '../market-data/screen.tsx';
import { ModelsScreen } from '../models/screen.tsx';
import { OverviewScreen } from '../overview/screen.tsx';
import { PortfoliosScreen } from '../portfolios/screen.tsx';
import { PricerScreen } from '../pricer/screen.tsx';
import { RecordScreen } from '../record/screen.tsx';
import { ReportsScreen } from '../reports/screen.tsx';
import { RiskScreen } from '../risk/screen.tsx';

interface ScreenEntry {
  readonly id: ScreenId;
  readonly label: string;
  readonly icon: LucideIcon;
  readonly View: ComponentType<ScreenProps>;
}

/** In the sidebar's order, which Alt+1 to Alt+9 and then Alt+0 follow. */
export const SCREENS: readonly ScreenEntry[] = [
  { id: 'overview', label: 'Overview', icon: LayoutDashboard, View: OverviewScreen },
  { id: 'market-data', label: 'Market data', icon: ChartLine, View: MarketDataScreen },
  { id: 'portfolios', label: 'Portfolios', icon: Briefcase, View: PortfoliosScreen },
  { id: 'risk', label: 'Risk', icon: ShieldAlert, View: RiskScreen },
  { id: 'backtests', label: 'Backtests', icon: ListChecks, View: BacktestsScreen },
  { id: 'models', label: 'Models', icon: ChartSpline, View: ModelsScreen },
  { id: 'pricer', label: 'Pricer', icon: Calculator, View: PricerScreen },
  { id: 'reports', label: 'Reports', icon: FileText, View: ReportsScreen },
  { id: 'audit', label: 'Audit', icon: History, View: AuditScreen },
  { id: 'record', label: 'Record', icon: BookOpen, View: RecordScreen },
];
